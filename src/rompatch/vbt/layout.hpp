// Where the fields of a VBT's panel blocks lie. Each namespace is a struct of Linux's intel_vbt_defs.h and each
// constant one of its members: an offset in bytes from the struct's start, or where the name ends in Bit, a bit of that
// byte.
#pragma once

#include <cstddef>
#include <cstdint>

namespace dtdgen {

// Block 1.
namespace bdb_general_features {
constexpr std::size_t kSscFlags = 1;
constexpr std::uint8_t kEnableSscBit = 0x02;
constexpr std::uint8_t kSscFreqBit = 0x04;
}  // namespace bdb_general_features

// Block 2.
namespace bdb_general_definitions {
constexpr std::size_t kChildDevSize = 4;
constexpr std::size_t kDevices = 5;
}  // namespace bdb_general_definitions

namespace child_device_config {
constexpr std::size_t kHandle = 0;
constexpr std::size_t kDeviceType = 2;
constexpr std::size_t kI2cSpeed = 4;  // before BDB 158, this and the next nine bytes are device_id, a name
constexpr std::size_t kDpOnboardRedriver = 5;
constexpr std::size_t kDpOndockRedriver = 6;
constexpr std::size_t kHdmiLevelShifterValue = 7;
constexpr std::size_t kDtdBufPtr = 8;     // two bytes
constexpr std::size_t kCompression = 10;  // edidless_efp to dual_pipe_edp
constexpr std::uint8_t kCompressionEnableBit = 0x02;
constexpr std::size_t kDvoPort = 16;
constexpr std::size_t kDdcPin = 19;
constexpr std::size_t kFlags = 23;  // efp_routed to dp_max_lane_count
constexpr std::uint8_t kLaneReversalBit = 0x02;
constexpr int kDpMaxLaneCountShift = 6;
constexpr std::size_t kSupport = 24;  // hdmi_support, dp_support and tmds_support
constexpr std::size_t kAuxChannel = 25;
constexpr std::size_t kDongleDetect = 26;
constexpr std::size_t kCapabilities = 27;  // pipe_cap to integrated_encoder
constexpr std::uint8_t kIntegratedEncoderBit = 0x20;
constexpr std::size_t kDvoWiring = 28;
constexpr std::size_t kIboostLevels = 37;  // dp_iboost_level and hdmi_iboost_level
constexpr std::size_t kDpMaxLinkRate = 38;
constexpr std::uint8_t kDpMaxLinkRateMask = 0x07;
}  // namespace child_device_config

// Block 12.
namespace bdb_driver_features {
constexpr std::size_t kLvdsConfig = 8;
constexpr int kLvdsConfigShift = 3;
constexpr int kLvdsConfigWidth = 2;
}  // namespace bdb_driver_features

// Block 40. From lvds_panel_channel_bits on, a field has one or two bits for each slot.
namespace bdb_lfp_options {
constexpr std::size_t kPanelType = 0;
constexpr std::size_t kPanelType2 = 1;
constexpr std::size_t kLvdsEdid = 2;
constexpr std::uint8_t kLvdsEdidBit = 0x40;
constexpr std::size_t kLvdsPanelChannelBits = 4;
constexpr std::size_t kSscBits = 8;
constexpr std::size_t kSscFreq = 10;
}  // namespace bdb_lfp_options

// Block 41: for each slot, three of (u16 offset, u8 table_size).
namespace bdb_lfp_data_ptrs {
constexpr std::size_t kNumEntries = 0;
constexpr std::size_t kPtr = 1;
}  // namespace bdb_lfp_data_ptrs

namespace lfp_data_ptr {
constexpr std::size_t kFpTiming = 0;
constexpr std::size_t kDvoTiming = 3;
constexpr std::size_t kSize = 9;
}  // namespace lfp_data_ptr

// The first part of a slot of block 42. A DTD and a PnP id follow it.
namespace fp_timing {
constexpr std::size_t kXRes = 0;
constexpr std::size_t kYRes = 2;
constexpr std::size_t kLvdsReg = 4;
constexpr std::size_t kLvdsRegVal = 8;
constexpr std::uint16_t kTerminator = 0xffff;  // the value of its last two bytes
}  // namespace fp_timing

// Block 51.
namespace bdb_fixed_set_mode {
constexpr std::size_t kEnable = 0;
constexpr std::size_t kXRes = 1;
constexpr std::size_t kYRes = 5;
constexpr std::size_t kSize = 9;
}  // namespace bdb_fixed_set_mode

// Block 58.
namespace bdb_generic_dtd {
constexpr std::size_t kGdtdSize = 0;
constexpr std::size_t kDtd = 2;
}  // namespace bdb_generic_dtd

namespace generic_dtd_entry {
constexpr std::size_t kPixelClock = 0;
constexpr std::size_t kHactive = 4;   // then hblank, hfront_porch and hsync, of two bytes each
constexpr std::size_t kVactive = 12;  // and the same three
constexpr std::size_t kWidthMm = 20;
constexpr std::size_t kHeightMm = 22;
constexpr std::size_t kFlags = 24;
constexpr std::uint8_t kVsyncPositivePolarityBit = 0x40;
constexpr std::uint8_t kHsyncPositivePolarityBit = 0x80;
}  // namespace generic_dtd_entry

}  // namespace dtdgen
