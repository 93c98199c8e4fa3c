#include "edid/edid.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "edid/blocks.hpp"
#include "edid/cta.hpp"
#include "edid/displayid.hpp"
#include "edid/edid_layout.hpp"
#include "edid/stand_in.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

using namespace edid_layout;

EdidIdentity read_identity(ByteView base) {
  EdidIdentity identity{.product_code = read_u16(base, kProductCode)};
  const std::string letters = manufacturer_letters(base);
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
  if (const std::size_t code = input & kInterfaceBits; code == kHdmiInput || code == kDisplayPortInput) {
    edid.interface = code == kHdmiInput ? Interface::hdmi : Interface::edp;
  } else if (code != 0 && code < kNames.size()) {
    edid.other_content.push_back(fmt::format("{} input", kNames.at(code)));
  }
}

std::string_view descriptor_content(std::uint8_t tag) {
  if (tag == kTextTag) return "texts";
  if (tag == kSerialTag) return "serial number text";
  if (tag == kRangeLimitsTag) return "range limits";
  return tag < kDummyTag ? "vendor's descriptors" : "further descriptors";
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
  for (const std::size_t at : kDescriptorOffsets) {
    const std::uint8_t tag = base[at + kDescriptorTag];
    const bool is_dtd = read_u16(base, at) != 0;
    const bool is_empty = tag == kDummyTag || !has_above(at + kDescriptorData, at + kDtdSize, 0);
    // Without a name descriptor, the texts become the name.
    const bool is_name = tag == kNameTag || (tag == kTextTag && edid.name.empty());
    add_if(!is_dtd && !is_empty && !is_name, descriptor_content(tag));
  }
  for (const std::string& extension : edid.extensions) add_if(true, extension + " block");
}

// The standard ends a text with a line feed. Real ones also end with a zero, or have a vendor's binary data follow.
std::string descriptor_text(ByteView descriptor) {
  const std::string_view text = as_text(slice(descriptor, kDescriptorData, kTextSize));
  const auto end = std::find_if(text.begin(), text.end(), [](char c) { return c < ' ' || c > '~'; });
  return std::string(trim({text.begin(), end}));
}

bool add_dtd(Edid& edid, ByteView bytes, std::size_t offset) {
  const auto dtd = decode_dtd(slice(bytes, offset, kDtdSize));
  if (!dtd) return false;
  edid.timings.push_back(edid_timing_of(*dtd, fmt::format("DTD {}", edid.timings.size() + 1)));
  edid.timings.back().offset = offset;
  return true;
}

void read_descriptors(Edid& edid, ByteView base) {
  for (const std::size_t at : kDescriptorOffsets) {
    if (add_dtd(edid, base, at)) continue;
    const ByteView descriptor = slice(base, at, kDtdSize);
    const std::string text = descriptor_text(descriptor);
    // A long name may go on in a second descriptor.
    if (descriptor[kDescriptorTag] == kNameTag && text != edid.name) edid.name += text;
    if (descriptor[kDescriptorTag] == kTextTag && !text.empty()) edid.texts.push_back(text);
  }
}

// The checksum is right for the bytes as they are, or for those with an intact header.
bool has_right_base_checksum(ByteView base) {
  const int with_header = byte_sum(as_bytes(kHeader)) + byte_sum(base.subspan(kHeader.size()));
  return byte_sum(base) == 0 || with_header % 256 == 0;
}

void check_header(ByteView base, const Place& place, Findings& findings) {
  if (has_signature(base, 0, kHeader)) return;
  findings.warning("edid-header", place,
                   fmt::format("the EDID's header is {}; it must be {}", to_hex(base.first(kHeader.size()), " "),
                               to_hex(as_bytes(kHeader), " ")),
                   "a BIOS or a driver may reject this EDID; 'dtdgen export --base' writes it with the right header");
}

void check_checksum(ByteView block, std::size_t number, const Place& place, Findings& findings) {
  if (byte_sum(block) == 0) return;
  findings.warning("edid-checksum", place,
                   fmt::format("block {} of the EDID has the checksum {:#04x}, but its bytes need {:#04x}", number,
                               block[kChecksum], (block[kChecksum] - byte_sum(block)) & 0xff),
                   "it was edited or misread, so any value may be wrong; read it from the panel again");
}

void read_extensions(Edid& edid, ByteView bytes, const Place& place, Findings& findings) {
  const std::size_t stated = bytes[extension_count_offset(bytes)];
  const std::size_t present = bytes.size() / kBlockSize - 1;
  if (present < stated) {
    findings.warning("edid-incomplete", place,
                     fmt::format("the EDID announces {}, but the input holds {}",
                                 counted(static_cast<long long>(stated), "extension block"), present),
                     "timings in the missing blocks cannot be seen; dump the whole EDID");
  }
  DisplayIdContent display_id;
  for (const std::size_t start : extension_offsets(bytes)) {
    const ByteView block = slice(bytes, start, kBlockSize);
    check_checksum(block, start / kBlockSize, place, findings);
    if (block[0] == kCtaTag) {
      edid.extensions.emplace_back("CTA-861");
      for (const std::size_t at : cta_dtd_offsets(block)) add_dtd(edid, bytes, start + at);
    } else if (block[0] == kDisplayIdTag) {
      edid.extensions.push_back(fmt::format("DisplayID {}.{}", block[1] >> 4, block[1] & 0xf));
      read_displayid(block, start, display_id, place, findings);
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

// dtdgen marks a stand-in with a text. An edited EDID may have no room for one, so the values count too.
bool is_stand_in(const Edid& edid, ByteView base, const Timing& real) {
  if (std::ranges::count(edid.texts, kStandInText) > 0) return true;
  const bool claims_native = edid.revision >= 4 && (base[kFeatures] & kFirstDtdIsNative) != 0;
  return !claims_native && !dtd_misfits(real).empty() && edid.timings.front().timing == stand_in_for(real);
}

void choose_preferred(Edid& edid, ByteView base) {
  if (edid.timings.empty()) return;
  edid.preferred = 0;
  const auto flagged = std::ranges::find_if(edid.timings, &EdidTiming::is_flagged_preferred);
  if (flagged == edid.timings.end()) return;
  const bool has_base_dtd = edid.timings.front().offset < kBlockSize;
  edid.has_stand_in = has_base_dtd && is_stand_in(edid, base, flagged->timing);
  if (!has_base_dtd || edid.has_stand_in) edid.preferred = static_cast<std::size_t>(flagged - edid.timings.begin());
}

}  // namespace

int right_header_bytes(ByteView bytes) {
  if (bytes.size() < kHeader.size()) return 0;
  int count = 0;
  for (std::size_t at = 0; at < kHeader.size(); ++at) {
    if (bytes[at] == as_bytes(kHeader)[at]) ++count;
  }
  return count;
}

bool is_edid(ByteView bytes) {
  const int right = right_header_bytes(bytes);
  if (right == 8) return true;
  if (bytes.size() < kBlockSize || bytes[kVersion] != 1 || bytes[kRevision] > 4) return false;
  // Linux too accepts six right bytes (drm_edid.c). Erased flash has six as well, so then the checksum must be right.
  return right == 7 || (right == 6 && has_right_base_checksum(bytes.first(kBlockSize)));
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
  check_header(base, place, findings);
  if (!has_right_base_checksum(base)) check_checksum(base, 0, place, findings);
  // With one of the two 0, the other is an aspect ratio.
  if (base[kSizeCm] != 0 && base[kSizeCm + 1] != 0) edid.size = {base[kSizeCm] * 10, base[kSizeCm + 1] * 10};
  read_input(edid, base[kInput]);
  read_descriptors(edid, base);
  read_extensions(edid, bytes, place, findings);
  list_other_content(edid, base);
  choose_preferred(edid, base);
  return edid;
}

std::string manufacturer_letters(ByteView base) {
  const int packed = base[kManufacturer] << 8 | base[kManufacturer + 1];
  std::string letters;
  for (const int shift : {10, 5, 0}) letters += static_cast<char>('@' + (packed >> shift & 31));
  return letters;
}

bool sizes_agree(SizeMm image, SizeMm display) {
  constexpr int kRoundingMm = 9;  // the display size is in centimetres
  if (image.width == 0 || image.height == 0 || display == SizeMm{}) return true;
  const int wider = image.width - display.width;
  const int higher = image.height - display.height;
  // An image of another shape than the display fills only its width or only its height.
  return std::abs(std::max(wider, higher)) <= kRoundingMm;
}

SizeMm size_of(const Edid& edid, const EdidTiming& timing) {
  return sizes_agree(timing.size, edid.size) ? timing.size : edid.size;
}

std::string title_of(const Edid& edid) {
  if (!edid.name.empty()) return edid.name;
  if (!edid.texts.empty()) return join(edid.texts, " ");
  const EdidIdentity& identity = edid.identity;
  if (!identity.manufacturer_id) return {};
  return fmt::format("{} {:#06x}", *identity.manufacturer_id, identity.product_code.value_or(0));
}

}  // namespace dtdgen
