#include "edid/edid.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "edid/displayid.hpp"
#include "edid/edid_layout.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

using namespace edid_layout;

EdidIdentity read_identity(ByteView base) {
  EdidIdentity identity{.product_code = read_u16(base, kProductCode)};
  const int packed = base[kManufacturer] << 8 | base[kManufacturer + 1];
  std::string letters;
  for (const int shift : {10, 5, 0}) letters += static_cast<char>('@' + (packed >> shift & 31));
  if (std::all_of(letters.begin(), letters.end(), [](char c) { return c >= 'A' && c <= 'Z'; })) {
    identity.manufacturer_id = letters;
  }
  if (read_u32(base, kSerialNumber) != 0) identity.serial_number = read_u32(base, kSerialNumber);
  if (base[kWeek] >= 1 && base[kWeek] <= 54) identity.week = base[kWeek];
  identity.year = kFirstYear + base[kYear];
  return identity;
}

void read_input(Edid& edid, std::uint8_t input) {
  if (!edid.is_digital) edid.interface = Interface::vga;
  if (!edid.is_digital || edid.revision < 4) return;
  if (const int code = input >> 4 & 7; code >= 1 && code <= 3) {
    edid.colour_depth = 3 * (4 + 2 * code);
  } else if (code != 0 && code != 7) {
    edid.other_content.push_back(fmt::format("depth of {} bits a colour", 4 + 2 * code));
  }
  constexpr std::array<std::string_view, 5> kNames = {"", "DVI", "HDMI-a", "HDMI-b", "MDDI"};
  if (const std::size_t code = input & 0xfU; code == kHdmiInput || code == kDisplayPortInput) {
    edid.interface = code == kHdmiInput ? Interface::hdmi : Interface::edp;
  } else if (code != 0 && code < kNames.size()) {
    edid.other_content.push_back(fmt::format("{} input", kNames.at(code)));
  }
}

void list_other_content(Edid& edid, ByteView base) {
  const auto add_if = [&](bool is_there, std::string_view what) {
    if (is_there && std::count(edid.other_content.begin(), edid.other_content.end(), what) == 0) {
      edid.other_content.emplace_back(what);
    }
  };
  const auto has_above = [&](std::size_t from, std::size_t to, int most) {
    return std::any_of(&base[from], &base[to], [&](std::uint8_t byte) { return byte > most; });
  };
  constexpr std::uint8_t kPowerStates = 0xe0;
  constexpr int kUnusedStandardTiming = 0x20;  // 01 01 by the standard; 00 00 and 20 20 in real ones too
  add_if(has_above(kEstablishedTimings, kStandardTimings, 0) ||
             has_above(kStandardTimings, kDescriptors, kUnusedStandardTiming),
         "standard modes");
  add_if(base[kGamma] != kSrgbGamma && base[kGamma] != 0xff, "gamma");
  add_if(has_above(kChromaticity, kEstablishedTimings, 0) &&
             !std::equal(kSrgbPrimaries.begin(), kSrgbPrimaries.end(), &base[kChromaticity]),
         "colour primaries");
  add_if((base[kFeatures] & kPowerStates) != 0, "power-saving states");
  for (std::size_t at = kDescriptors; at < kExtensionCount; at += kDtdSize) {
    const std::uint8_t tag = base[at + kDescriptorTag];
    if (read_u16(base, at) != 0 || tag == kNameTag || tag == kDummyTag ||
        !has_above(at + kDescriptorData, at + kDtdSize, 0))
      continue;
    // Without a name, the texts become the name.
    if (tag == kTextTag && edid.name.empty()) continue;
    add_if(true, tag == kTextTag          ? "texts"
                 : tag == kSerialTag      ? "serial number text"
                 : tag == kRangeLimitsTag ? "range limits"
                 : tag < kDummyTag        ? "vendor's descriptors"
                                          : "further descriptors");
  }
  for (const std::string& extension : edid.extensions) add_if(true, extension + " block");
}

// The standard ends a text with a line feed. Real ones also end with a zero, or have a vendor's binary data follow.
std::string descriptor_text(ByteView descriptor) {
  const std::string_view text = as_text(slice(descriptor, kDescriptorData, kTextSize));
  const auto end = std::find_if(text.begin(), text.end(), [](char c) { return c < ' ' || c > '~'; });
  return std::string(trim({text.begin(), end}));
}

bool add_dtd(Edid& edid, ByteView descriptor) {
  const auto dtd = decode_dtd(descriptor);
  if (dtd) edid.timings.push_back(edid_timing_of(*dtd, fmt::format("DTD {}", edid.timings.size() + 1)));
  return dtd.has_value();
}

void read_descriptors(Edid& edid, ByteView base) {
  for (std::size_t at = kDescriptors; at < kExtensionCount; at += kDtdSize) {
    const ByteView descriptor = slice(base, at, kDtdSize);
    if (add_dtd(edid, descriptor)) continue;
    const std::string text = descriptor_text(descriptor);
    // A long name may go on in a second descriptor.
    if (descriptor[kDescriptorTag] == kNameTag && text != edid.name) edid.name += text;
    if (descriptor[kDescriptorTag] == kTextTag && !text.empty()) edid.texts.push_back(text);
  }
}

// CTA-861, section 7.5: byte 2 is the offset of the DTDs, which run up to the first with a clock of 0.
void read_cta_dtds(Edid& edid, ByteView block) {
  constexpr std::size_t kCtaHeaderSize = 4;
  for (std::size_t at = block[2]; at >= kCtaHeaderSize && at + kDtdSize <= kChecksum; at += kDtdSize) {
    if (!add_dtd(edid, slice(block, at, kDtdSize))) break;
  }
}

void check_block_sum(ByteView block, std::size_t number, const Place& place, Findings& findings) {
  if (byte_sum(block) == 0) return;
  findings.warning("edid-checksum", place,
                   fmt::format("block {} of the EDID has the checksum {:#04x}, but its bytes need {:#04x}", number,
                               block[kChecksum], (block[kChecksum] - byte_sum(block)) & 0xff),
                   "it was edited or misread, so any figure may be wrong; read it from the panel again");
}

void read_extensions(Edid& edid, ByteView bytes, const Place& place, Findings& findings) {
  const std::size_t stated = bytes[kExtensionCount];
  const std::size_t present = bytes.size() / kBlockSize - 1;
  if (present < stated) {
    findings.warning("edid-incomplete", place,
                     fmt::format("the EDID announces {}, but the input holds {}",
                                 counted(static_cast<long long>(stated), "extension block"), present),
                     "timings in the missing blocks cannot be seen; dump the whole EDID");
  }
  DisplayIdContent display_id;
  // Dumps of a whole EEPROM go on after the last block, with filler or with the EDID again.
  for (std::size_t number = 1; number <= std::min(stated, present); ++number) {
    const ByteView block = slice(bytes, number * kBlockSize, kBlockSize);
    check_block_sum(block, number, place, findings);
    if (block[0] == kCtaTag) {
      edid.extensions.emplace_back("CTA-861");
      read_cta_dtds(edid, block);
    } else if (block[0] == kDisplayIdTag) {
      edid.extensions.push_back(fmt::format("DisplayID {}.{}", block[1] >> 4, block[1] & 0xf));
      read_displayid(block, display_id, place, findings);
    } else {
      edid.extensions.push_back(fmt::format("tag {:#04x}", block[0]));
    }
  }
  if (display_id.size == SizeMm{} && !edid.timings.empty()) display_id.size = edid.timings[0].size;
  for (EdidTiming& timing : display_id.timings) {
    timing.size = display_id.size;
    edid.timings.push_back(std::move(timing));
  }
}

}  // namespace

bool is_edid(ByteView bytes) {
  return has_signature(bytes, 0, kHeader);
}

Edid decode_edid(ByteView bytes, const Place& place, Findings& findings) {
  if (bytes.size() < kBlockSize) {
    refuse("edid-truncated", place,
           fmt::format("the EDID ends after {} bytes; its base block has {}", bytes.size(), kBlockSize),
           "dump it again, whole");
  }
  const ByteView base = slice(bytes, 0, kBlockSize);
  Edid edid{.version = base[kVersion],
            .revision = base[kRevision],
            .identity = read_identity(base),
            .is_digital = (base[kInput] & kDigitalInput) != 0};
  if (edid.version != 1) {
    refuse("edid-version", place,
           fmt::format("the EDID has version {}.{}; dtdgen reads version 1", edid.version, edid.revision));
  }
  check_block_sum(base, 0, place, findings);
  // With one of the two 0, the other is an aspect ratio.
  if (base[kSizeCm] != 0 && base[kSizeCm + 1] != 0) edid.size = {base[kSizeCm] * 10, base[kSizeCm + 1] * 10};
  read_input(edid, base[kInput]);
  read_descriptors(edid, base);
  const bool has_native_dtd =
      !edid.timings.empty() && std::count(edid.texts.begin(), edid.texts.end(), kStandInText) == 0;
  read_extensions(edid, bytes, place, findings);
  list_other_content(edid, base);

  const auto flagged = std::find_if(edid.timings.begin(), edid.timings.end(),
                                    [](const EdidTiming& timing) { return timing.is_flagged_preferred; });
  if (!has_native_dtd && flagged != edid.timings.end()) {
    edid.preferred = static_cast<std::size_t>(flagged - edid.timings.begin());
  } else if (!edid.timings.empty()) {
    edid.preferred = 0;
  }
  return edid;
}

std::string title_of(const Edid& edid) {
  if (!edid.name.empty()) return edid.name;
  if (!edid.texts.empty()) return join(edid.texts, " ");
  const EdidIdentity& identity = edid.identity;
  if (!identity.manufacturer_id) return {};
  return fmt::format("{} {:#06x}", *identity.manufacturer_id, identity.product_code.value_or(0));
}

}  // namespace dtdgen
