#include "edid/displayid.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "edid/blocks.hpp"
#include "edid/edid_layout.hpp"
#include "support/number.hpp"

namespace dtdgen {
namespace {

using namespace displayid_layout;

constexpr std::uint8_t kVersion13 = 0x13;
constexpr std::uint8_t kVersion20 = 0x20;
constexpr std::uint8_t kPanelProduct = 2;

// Types I and VII: a 24-bit clock, options, then for each axis active, blanking, front porch and sync in 16 bits.
// Every value is stored minus one, and the top bit of a front porch is the polarity.
constexpr std::size_t kTimingSize = 20;
constexpr std::size_t kOptionsAt = 3;
constexpr int kMostClockSteps = 1 << 24;
constexpr int kPositiveSync = 0x8000;
constexpr std::uint8_t kPreferredOption = 0x80;
constexpr std::uint8_t kStereoOptions = 0x60;
constexpr std::uint8_t kInterlacedOption = 0x10;
constexpr std::uint8_t kAspectOptions = 0x0f;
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

int clock_step_khz(TimingKind kind) {
  return kind == TimingKind::type7 ? 1 : 10;
}

void read_timings(ByteView block, std::size_t start, const DataBlock& data, DisplayIdContent& content) {
  const ByteView payload = slice(block, data.payload_at, data.size);
  const bool is_type7 = data.tag == kType7Timings;
  const TimingKind kind = is_type7 ? TimingKind::type7 : TimingKind::type1;
  // Type VII may state extra bytes for each timing, and from revision 2 on the preferred bit means YCbCr 4:2:0.
  const std::size_t stride = kTimingSize + (is_type7 ? data.revision >> 4 & 7U : 0U);
  const bool has_preferred_bit = !is_type7 || (data.revision & 7) < 2;
  for (std::size_t at = 0; holds(payload, at, stride); at += stride) {
    const auto steps = static_cast<int>(read_u32(payload, at) & 0xffffff) + 1;
    const std::uint8_t options = payload[at + kOptionsAt];
    content.timings.push_back({.origin = fmt::format("DisplayID timing {}", content.timings.size() + 1),
                               .timing = {steps * clock_step_khz(kind), read_timing_axis(payload, at + 4),
                                          read_timing_axis(payload, at + 12)},
                               .is_interlaced = (options & kInterlacedOption) != 0,
                               .is_stereo = (options & kStereoOptions) != 0,
                               .is_flagged_preferred = has_preferred_bit && (options & kPreferredOption) != 0,
                               .kind = kind,
                               .offset = start + data.payload_at + at});
  }
}

// Display parameters start with the width and the height, then the native columns and lines, in 16 bits each.
bool is_parameters(const DataBlock& data) {
  return (data.tag == kParameters || data.tag == kParameters2) && data.size >= 8;
}

int size_steps_in_mm(const DataBlock& parameters) {
  return parameters.tag == kParameters2 && (parameters.revision & 0x80) != 0 ? 1 : 10;
}

SizeMm read_image_size(ByteView block, const DataBlock& parameters) {
  const auto side = [&](std::size_t at) {
    return static_cast<int>(divide_rounded(read_u16(block, parameters.payload_at + at), size_steps_in_mm(parameters)));
  };
  return {side(0), side(2)};
}

std::optional<DataBlock> parameters_of(ByteView block) {
  const std::vector<DataBlock> all = data_blocks(block);
  const auto found = std::ranges::find_if(all, is_parameters);
  return found == all.end() ? std::nullopt : std::optional(*found);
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

Bytes timing_payload(const Timing& timing, TimingKind kind, int options) {
  Bytes payload;
  append(payload, 3, divide_rounded(timing.pixel_clock_khz, clock_step_khz(kind)) - 1);
  append(payload, 1, options);
  for (const Axis& axis : {timing.horizontal, timing.vertical}) {
    append(payload, 2, axis.active - 1);
    append(payload, 2, axis.blanking() - 1);
    append(payload, 2, (axis.front_porch - 1) | (axis.polarity == Polarity::positive ? kPositiveSync : 0));
    append(payload, 2, axis.sync - 1);
  }
  return payload;
}

}  // namespace

void read_displayid(ByteView block, std::size_t start, DisplayIdContent& content, const Place& place,
                    Findings& findings) {
  for (const std::string& fault : displayid_faults(block)) {
    findings.warning("displayid-damaged", place, "the DisplayID block " + fault);
  }
  for (const DataBlock& data : data_blocks(block)) {
    if (data.tag == kType1Timings || data.tag == kType7Timings) {
      read_timings(block, start, data, content);
    } else if (is_parameters(data)) {
      content.size = read_image_size(block, data);
    } else if (data.tag == kType2Timings || data.tag == kType6Timings) {
      findings.warning("displayid-unread", place,
                       fmt::format("the DisplayID block has Type {} timings; dtdgen reads Types I and VII",
                                   data.tag == kType2Timings ? "II" : "VI"),
                       "'edid-decode -X' prints them as modelines, which can be imported");
    }
  }
}

std::vector<Misfit> displayid_misfits(const Timing& timing, TimingKind kind) {
  std::vector<Misfit> misfits = misfits_of(timing, kType1Limits, "a DisplayID timing");
  for (const Direction direction : kDirections) {
    for (const AxisPart part : {AxisPart::active, AxisPart::front_porch, AxisPart::sync, AxisPart::blanking}) {
      const Field field{direction, part};
      if (value_of(timing, field) > 0) continue;
      misfits.push_back(
          {Misfit::Of::field, field, fmt::format("{} is 0; a DisplayID timing holds at least 1", name_of(field))});
    }
  }
  const int step = clock_step_khz(kind);
  if (timing.pixel_clock_khz < step || timing.pixel_clock_khz > kMostClockSteps * step) {
    misfits.push_back(
        {Misfit::Of::pixel_clock,
         {},
         fmt::format("pixel clock is {}; a DisplayID timing holds {} to {}", mhz_text(timing.pixel_clock_khz),
                     mhz_text(step), mhz_text(kMostClockSteps * step))});
  }
  return misfits;
}

bool check_displayid(const Datasheet& sheet, const Timing& timing, TimingKind kind, Findings& findings) {
  const std::vector<Misfit> misfits = displayid_misfits(timing, kind);
  if (misfits.empty()) return true;
  const std::vector<Misfit> of_dtd = dtd_misfits(timing);
  report_misfits("dtd-field-range", Severity::error, of_dtd, sheet, "", findings);
  report_misfits("displayid-field-range", Severity::error, misfits, sheet,
                 of_dtd.empty() ? "a DTD holds this timing; 'dtdgen inspect' shows which slots of the EDID are DTDs"
                                : "an EDID needs a timing that fits a DTD or DisplayID; modeline and dts hold this one",
                 findings);
  return false;
}

Bytes new_displayid(const Datasheet& sheet, const Timing& native) {
  Bytes block = empty_displayid(kVersion13, kPanelProduct);
  // With a timing, these are the four data blocks that the standard requires of a display.
  add_data_block(block, kProductIdentification, 0, product_payload(sheet.edid));
  add_data_block(block, kParameters, 0, parameters_payload(sheet, native));
  add_data_block(block, kDisplayInterface, 0, interface_payload(sheet));
  return block;
}

Bytes continue_displayid(std::span<std::uint8_t> first) {
  ++first[kSectionCountAt];
  return empty_displayid(first[kVersionAt], 0);
}

TimingKind displayid_timing_kind(ByteView block) {
  return block[kVersionAt] >= kVersion20 ? TimingKind::type7 : TimingKind::type1;
}

bool has_room_for_timing(ByteView block) {
  return has_room_for_data_block(block, kTimingSize);
}

void add_displayid_timing(std::span<std::uint8_t> block, const Timing& timing, bool is_preferred) {
  const TimingKind kind = displayid_timing_kind(block);
  const Bytes payload = timing_payload(timing, kind, kOtherAspect | (is_preferred ? kPreferredOption : 0));
  if (kind == TimingKind::type7) {
    add_data_block(block, kType7Timings, 0, payload);
  } else {
    add_data_block(block, kType1Timings, 1, payload);
  }
}

void replace_displayid_timing(Bytes& edid, const EdidTiming& old, const Timing& timing) {
  int options = edid.at(old.offset + kOptionsAt) & ~kInterlacedOption;
  if (!has_same_active_size(old.timing, timing)) options = (options & ~kAspectOptions) | kOtherAspect;
  std::ranges::copy(timing_payload(timing, old.kind, options), &edid.at(old.offset));
}

void clear_preferred_flag(Bytes& edid, const EdidTiming& timing) {
  set_bits(edid.at(timing.offset + kOptionsAt), kPreferredOption, 0);
}

bool set_displayid_size(std::span<std::uint8_t> block, SizeMm size) {
  const auto parameters = parameters_of(block);
  if (!parameters) return false;
  write_uint(block, parameters->payload_at, 2, size.width * size_steps_in_mm(*parameters));
  write_uint(block, parameters->payload_at + 2, 2, size.height * size_steps_in_mm(*parameters));
  return true;
}

bool set_displayid_native_format(std::span<std::uint8_t> block, const Timing& native) {
  const auto parameters = parameters_of(block);
  if (!parameters) return false;
  write_uint(block, parameters->payload_at + 4, 2, native.horizontal.active);
  write_uint(block, parameters->payload_at + 6, 2, native.vertical.active);
  return true;
}

}  // namespace dtdgen
