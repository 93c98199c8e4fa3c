#include "edid/displayid.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "edid/edid_layout.hpp"
#include "support/number.hpp"

namespace dtdgen {
namespace {

// After the extension tag come the version, the size of the data blocks, the product type and a count of further
// sections; then the data blocks and the section's checksum.
constexpr std::size_t kSectionSizeAt = 2;
constexpr std::size_t kDataBlocksAt = 5;
constexpr std::size_t kMostSectionSize = 121;
constexpr std::uint8_t kVersion13 = 0x13;
constexpr std::uint8_t kPanelProduct = 2;

// A data block is a tag, a revision, the payload's size and the payload. Version 2's tags start at 0x20.
constexpr std::size_t kDataHeaderSize = 3;
enum DataTag : std::uint8_t {
  kProductIdentification = 0x00,
  kParameters = 0x01,
  kType1Timings = 0x03,
  kType2Timings = 0x04,
  kDisplayInterface = 0x0f,
  kType6Timings = 0x13,
  kParameters2 = 0x21,
  kType7Timings = 0x22,
};

// Types I and VII: a 24-bit clock, options, then for each axis active, blanking, front porch and sync in 16 bits.
// Every figure is stored minus one, and the top bit of a front porch is the polarity.
constexpr std::size_t kTimingSize = 20;
constexpr int kPositiveSync = 0x8000;
constexpr std::uint8_t kPreferredOption = 0x80;
constexpr std::uint8_t kStereoOptions = 0x60;
constexpr std::uint8_t kInterlacedOption = 0x10;
constexpr std::uint8_t kOtherAspect = 0x08;

constexpr std::array<FieldLimit, 4> kType1Limits = {{
    {{Direction::horizontal, AxisPart::blanking}, 65536},
    {{Direction::horizontal, AxisPart::front_porch}, 32768},
    {{Direction::vertical, AxisPart::blanking}, 65536},
    {{Direction::vertical, AxisPart::front_porch}, 32768},
}};

Axis read_timing_axis(ByteView bytes, std::size_t at) {
  const int front_porch = (read_u16(bytes, at + 4) & ~kPositiveSync) + 1;
  const int sync = read_u16(bytes, at + 6) + 1;
  return {read_u16(bytes, at) + 1, front_porch, sync, read_u16(bytes, at + 2) + 1 - front_porch - sync,
          (read_u16(bytes, at + 4) & kPositiveSync) != 0 ? Polarity::positive : Polarity::negative};
}

void read_timings(ByteView payload, bool is_type7, std::uint8_t revision, DisplayIdContent& content) {
  // Type VII may state extra bytes for each timing, and from revision 2 on the preferred bit means YCbCr 4:2:0.
  const std::size_t stride = kTimingSize + (is_type7 ? revision >> 4 & 7U : 0U);
  const bool has_preferred_bit = !is_type7 || (revision & 7) < 2;
  for (std::size_t at = 0; holds(payload, at, stride); at += stride) {
    const auto steps = static_cast<int>(read_u32(payload, at) & 0xffffff) + 1;
    const std::uint8_t options = payload[at + 3];
    content.timings.push_back(
        {.origin = fmt::format("DisplayID timing {}", content.timings.size() + 1),
         .timing = {steps * (is_type7 ? 1 : 10), read_timing_axis(payload, at + 4), read_timing_axis(payload, at + 12)},
         .is_interlaced = (options & kInterlacedOption) != 0,
         .is_stereo = (options & kStereoOptions) != 0,
         .is_flagged_preferred = has_preferred_bit && (options & kPreferredOption) != 0});
  }
}

SizeMm read_image_size(ByteView payload, int steps_in_mm) {
  return {static_cast<int>(divide_rounded(read_u16(payload, 0), steps_in_mm)),
          static_cast<int>(divide_rounded(read_u16(payload, 2), steps_in_mm))};
}

void append(Bytes& bytes, std::size_t size, std::int64_t value) {
  for (const std::uint8_t byte : uint_bytes(size, value)) bytes.push_back(byte);
}

Bytes product_payload(const EdidIdentity& identity) {
  constexpr std::int64_t kFirstDisplayIdYear = 2000;
  const std::string letters = identity.manufacturer_id.value_or("   ");
  Bytes payload(letters.begin(), letters.end());
  append(payload, 2, identity.product_code.value_or(0));
  append(payload, 4, identity.serial_number.value_or(0));
  append(payload, 1, identity.week.value_or(0));
  // An earlier year is in the base block alone, as the name is.
  append(payload, 1, std::max<std::int64_t>(identity.year.value_or(0) - kFirstDisplayIdYear, 0));
  append(payload, 1, 0);
  return payload;
}

// DisplayID has no "undefined" for it.
std::int64_t bits_a_colour(const Datasheet& sheet) {
  return sheet.settings.value(Setting::colour_depth).value_or(24) / 3;
}

Bytes parameters_payload(const Datasheet& sheet, const Timing& timing) {
  constexpr std::int64_t kWidestAspect = 355;  // the field has no "undefined", and no room for a bar display's ratio
  const SizeMm size = sheet.size_mm.value_or(SizeMm{});
  const auto [shorter, longer] = std::minmax(timing.horizontal.active, timing.vertical.active);
  Bytes payload;
  for (const int value : {size.width * 10, size.height * 10, timing.horizontal.active, timing.vertical.active}) {
    append(payload, 2, value);
  }
  append(payload, 1, 0);  // no optional features
  append(payload, 1, edid_layout::kSrgbGamma);
  append(payload, 1, std::min(divide_rounded(longer * 100, shorter), kWidestAspect) - 100);
  append(payload, 1, (bits_a_colour(sheet) - 1) * 0x11);  // overall, and native
  return payload;
}

Bytes interface_payload(const Datasheet& sheet) {
  // In the order of Interface: the type in the high half and the number of links in the low one.
  constexpr std::uint8_t kProprietary = 0xb1;
  constexpr std::array<std::uint8_t, kInterfaceNames.size()> kTypes = {0x11,         0x12, 0xa1, kProprietary,
                                                                       kProprietary, 0x71, 0x00};
  const std::uint8_t type = sheet.interface ? kTypes.at(static_cast<std::size_t>(*sheet.interface)) : kProprietary;
  const auto rgb_depths = static_cast<std::uint8_t>(1 << (bits_a_colour(sheet) - 6) / 2);
  return {type, 0, rgb_depths, 0, 0, 0, 0, 0, 0, 0};
}

Bytes timing_payload(const Timing& timing) {
  Bytes payload;
  append(payload, 3, dtd_clock_khz(timing.pixel_clock_khz) / 10 - 1);
  append(payload, 1, kPreferredOption | kOtherAspect);
  for (const Axis& axis : {timing.horizontal, timing.vertical}) {
    append(payload, 2, axis.active - 1);
    append(payload, 2, axis.blanking() - 1);
    append(payload, 2, (axis.front_porch - 1) | (axis.polarity == Polarity::positive ? kPositiveSync : 0));
    append(payload, 2, axis.sync - 1);
  }
  return payload;
}

}  // namespace

void read_displayid(ByteView block, DisplayIdContent& content, const Place& place, Findings& findings) {
  const auto damaged = [&](std::string_view what) {
    findings.warning("displayid-damaged", place, fmt::format("the DisplayID block {}", what));
  };
  const std::size_t size = read_u8(block, kSectionSizeAt);
  if (size > kMostSectionSize) {
    return damaged(fmt::format("states {} bytes, but has room for {}; it is not read", size, kMostSectionSize));
  }
  if (byte_sum(slice(block, 1, kDataBlocksAt + size)) != 0) damaged("has a wrong checksum of its own");

  for (ByteView rest = slice(block, kDataBlocksAt, size); rest.size() >= kDataHeaderSize;) {
    const std::uint8_t tag = rest[0];
    const std::uint8_t revision = rest[1];
    if (!holds(rest, kDataHeaderSize, rest[2])) {
      return damaged(fmt::format("ends inside its data block {:#04x}, which is not read", tag));
    }
    const ByteView payload = slice(rest, kDataHeaderSize, rest[2]);
    if (tag == kType1Timings || tag == kType7Timings) {
      read_timings(payload, tag == kType7Timings, revision, content);
    } else if ((tag == kParameters || tag == kParameters2) && payload.size() >= 4) {
      content.size = read_image_size(payload, tag == kParameters2 && (revision & 0x80) != 0 ? 1 : 10);
    } else if (tag == kType2Timings || tag == kType6Timings) {
      findings.warning("displayid-unread", place,
                       fmt::format("the DisplayID block has Type {} timings; dtdgen reads Types I and VII",
                                   tag == kType2Timings ? "II" : "VI"),
                       "'edid-decode -X' prints them as modelines, which can be imported");
    }
    rest = rest.subspan(kDataHeaderSize + payload.size());
  }
}

std::vector<Misfit> displayid_misfits(const Timing& timing) {
  std::vector<Misfit> misfits = misfits_of(timing, kType1Limits, "a DisplayID timing");
  for (const Direction direction : kDirections) {
    const Field field{direction, AxisPart::front_porch};
    if (value_of(timing, field) > 0) continue;
    misfits.push_back(
        {Misfit::Of::field, field, fmt::format("{} is 0; a DisplayID timing holds at least 1", name_of(field))});
  }
  if (timing.pixel_clock_khz < 10) {
    misfits.push_back({Misfit::Of::pixel_clock,
                       {},
                       fmt::format("pixel clock is {}; a DisplayID timing holds at least 0.01 MHz",
                                   mhz_text(timing.pixel_clock_khz))});
  }
  return misfits;
}

Bytes encode_displayid(const Datasheet& sheet, const Timing& timing) {
  Bytes block = {edid_layout::kDisplayIdTag, kVersion13, 0, kPanelProduct, 0};
  const auto add = [&](DataTag tag, std::uint8_t revision, const Bytes& payload) {
    for (const std::uint8_t byte : {std::uint8_t{tag}, revision}) block.push_back(byte);
    append(block, 1, static_cast<std::int64_t>(payload.size()));
    for (const std::uint8_t byte : payload) block.push_back(byte);
  };
  // The four blocks that the standard requires of a display.
  add(kProductIdentification, 0, product_payload(sheet.edid));
  add(kParameters, 0, parameters_payload(sheet, timing));
  add(kDisplayInterface, 0, interface_payload(sheet));
  add(kType1Timings, 1, timing_payload(timing));
  write_uint(block, kSectionSizeAt, 1, static_cast<std::int64_t>(block.size() - kDataBlocksAt));
  block.push_back(static_cast<std::uint8_t>(-byte_sum(ByteView(block).subspan(1))));
  block.resize(edid_layout::kBlockSize);
  return block;
}

}  // namespace dtdgen
