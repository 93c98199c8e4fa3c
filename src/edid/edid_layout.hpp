// Where things are in an EDID's blocks (EDID 1.4, table 3.1), for the reader, the writer and the editor.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace dtdgen::edid_layout {

constexpr std::size_t kBlockSize = 128;
constexpr std::string_view kHeader = {"\0\xff\xff\xff\xff\xff\xff\0", 8};

constexpr std::size_t kManufacturer = 0x08;  // big-endian: three letters of five bits
constexpr std::size_t kProductCode = 0x0a;
constexpr std::size_t kSerialNumber = 0x0c;
constexpr std::size_t kWeek = 0x10;
constexpr std::size_t kYear = 0x11;
constexpr std::size_t kVersion = 0x12;
constexpr std::size_t kRevision = 0x13;
constexpr std::size_t kInput = 0x14;
constexpr std::size_t kSizeCm = 0x15;
constexpr std::size_t kGamma = 0x17;
constexpr std::size_t kFeatures = 0x18;
constexpr std::size_t kChromaticity = 0x19;
constexpr std::size_t kEstablishedTimings = 0x23;
constexpr std::size_t kStandardTimings = 0x26;
constexpr std::size_t kDescriptors = 0x36;
constexpr std::size_t kExtensionCount = 0x7e;
constexpr std::size_t kChecksum = 0x7f;

constexpr int kFirstYear = 1990;
constexpr std::uint8_t kDigitalInput = 0x80;
// From EDID 1.4 on, a digital input has its interface in the low half, and above it (bits a colour - 4) / 2.
constexpr std::uint8_t kInterfaceBits = 0x0f;
constexpr std::uint8_t kDepthBits = 0x70;
constexpr std::uint8_t kHdmiInput = 0x02;
constexpr std::uint8_t kDisplayPortInput = 0x05;

// The features, table 3.14.
constexpr std::uint8_t kFirstDtdIsNative = 0x02;
constexpr std::uint8_t kSrgbFeature = 0x04;
constexpr std::uint8_t kColourTypeBits = 0x18;
constexpr std::uint8_t kAnalogRgbFeature = 0x08;

// Display descriptors, section 3.10.3.
constexpr std::array<std::size_t, 4> kDescriptorOffsets = {0x36, 0x48, 0x5a, 0x6c};
constexpr std::size_t kDescriptorTag = 3;
constexpr std::size_t kDescriptorData = 5;
constexpr std::size_t kTextSize = 13;
constexpr std::uint8_t kSerialTag = 0xff;
constexpr std::uint8_t kTextTag = 0xfe;
constexpr std::uint8_t kRangeLimitsTag = 0xfd;
constexpr std::uint8_t kNameTag = 0xfc;
constexpr std::uint8_t kDummyTag = 0x10;

// The text by which dtdgen marks a base block whose DTD only stands in for a DisplayID timing.
constexpr std::string_view kStandInText = "See DisplayID";

// The first byte of an extension block, table 2.7.
constexpr std::uint8_t kCtaTag = 0x02;
constexpr std::uint8_t kDisplayIdTag = 0x70;
constexpr std::uint8_t kBlockMapTag = 0xf0;

// Gamma 2.2, which EDID and DisplayID both store as 100 x gamma - 100.
constexpr std::uint8_t kSrgbGamma = 120;
constexpr std::array<std::uint8_t, 10> kSrgbPrimaries = {0xee, 0x91, 0xa3, 0x54, 0x4c, 0x99, 0x26, 0x0f, 0x50, 0x54};

}  // namespace dtdgen::edid_layout
