#include "edid/edid_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "edid/base_block.hpp"
#include "edid/blocks.hpp"
#include "edid/displayid.hpp"
#include "edid/edid_layout.hpp"
#include "edid/stand_in.hpp"

namespace dtdgen {
namespace {

using namespace edid_layout;

// Where the panel file has no identity. The year is that of EDID 1.4, the earliest that it allows.
constexpr std::string_view kDefaultManufacturer = "UNK";
constexpr int kDefaultYear = 2006;

// edid-decode takes a DTD with a slower clock for invalid data.
constexpr int kLeastPlausibleKhz = 10'000;

// `sheet` with the defaults of its identity, and without a size that the base block cannot state.
Datasheet as_stated(Datasheet sheet, Findings& findings) {
  if (!sheet.edid.manufacturer_id) sheet.edid.manufacturer_id = kDefaultManufacturer;
  if (!sheet.edid.year) sheet.edid.year = kDefaultYear;
  if (sheet.size_mm && !check_edid_size(sheet, findings)) sheet.size_mm.reset();
  return sheet;
}

// The whole numbers around the rates of both timings. The descriptor is optional, and left out where it cannot hold
// them.
Dtd range_descriptor(const Timing& one, const Timing& other) {
  const auto below = [](double a, double b) { return static_cast<int>(std::floor(std::min(a, b))); };
  const auto above = [](double a, double b) { return static_cast<int>(std::ceil(std::max(a, b))); };
  const RangeLimits limits{.min_hz = below(refresh_hz(one), refresh_hz(other)),
                           .max_hz = above(refresh_hz(one), refresh_hz(other)),
                           .min_khz = below(line_rate_khz(one), line_rate_khz(other)),
                           .max_khz = above(line_rate_khz(one), line_rate_khz(other)),
                           .max_mhz = clock_limit_mhz(std::max(one.pixel_clock_khz, other.pixel_clock_khz))};
  const bool fits = std::min(limits.min_hz, limits.min_khz) >= 1 &&
                    std::max(limits.max_hz, limits.max_khz) <= kMostRangeRate && limits.max_mhz <= kMostRangeMhz;
  if (!fits) return display_descriptor(kDummyTag, {});
  // Five bytes for the limits, then the code for "limits only", which promises no timing formula.
  Dtd descriptor = display_descriptor(kRangeLimitsTag, "     \x01");
  write_range_limits(descriptor, limits);
  return descriptor;
}

Bytes base_block(const Datasheet& sheet, const Timing& in_dtd, const Timing& real, Findings& findings) {
  const bool is_extended = in_dtd != real;
  const SizeMm size = sheet.size_mm.value_or(SizeMm{});
  Bytes block(kBlockSize);
  const auto put = [&](std::size_t at, ByteView bytes) { std::copy(bytes.begin(), bytes.end(), &block.at(at)); };
  put(0, as_bytes(kHeader));
  write_identity(block, sheet.edid);
  block[kVersion] = 1;
  block[kRevision] = 4;
  block[kInput] = input_byte(sheet);
  write_uint(block, kSizeCm, 1, size_in_cm(size).width);
  write_uint(block, kSizeCm + 1, 1, size_in_cm(size).height);
  block[kGamma] = kSrgbGamma;
  // A panel file states no colours, so the EDID claims sRGB, which leaves a source's picture as it is (section 3.7).
  block[kFeatures] = kSrgbFeature;
  if (!is_extended) block[kFeatures] |= kFirstDtdIsNative;
  if (sheet.interface == Interface::vga) block[kFeatures] |= kAnalogRgbFeature;
  put(kChromaticity, kSrgbPrimaries);
  put(kStandardTimings, Bytes(kDescriptors - kStandardTimings, 0x01));  // all unused
  put(kDescriptors, encode_dtd(in_dtd, size));
  put(kDescriptors + kDtdSize, display_descriptor(kNameTag, edid_name(sheet, findings)));
  put(kDescriptors + 2 * kDtdSize, range_descriptor(in_dtd, real));
  put(kDescriptors + 3 * kDtdSize, display_descriptor(is_extended ? kTextTag : kDummyTag, kStandInText));
  block[kExtensionCount] = is_extended ? 1 : 0;
  return block;
}

}  // namespace

void warn_of_nonconformity(const Datasheet& sheet, const Timing& in_dtd, const Timing& real, Findings& findings) {
  const auto warn = [&](const Place& place, const std::string& cause) {
    findings.warning("edid-nonconforming", place,
                     fmt::format("{}, so the EDID is true to the panel but fails 'edid-decode --check'", cause));
  };
  if (in_dtd.pixel_clock_khz < kLeastPlausibleKhz) {
    warn(sheet.place_of_clock(), fmt::format("the clock of {} is under 10 MHz", mhz_text(in_dtd.pixel_clock_khz)));
  }
  for (const Direction direction : kDirections) {
    for (const Field field : {Field{direction, AxisPart::front_porch}, Field{direction, AxisPart::back_porch}}) {
      if (value_of(real, field) == 0) warn(sheet.place_of(field), name_of(field) + " is 0");
    }
  }
}

void note_rounded_clock(const Datasheet& sheet, const Timing& timing, const Timing& held, Findings& findings) {
  if (held == timing) return;
  findings.note("dtd-clock-rounded", sheet.place_of_clock(),
                fmt::format("an EDID's clock has 10 kHz steps, so it holds {} as {}", mhz_text(timing.pixel_clock_khz),
                            mhz_text(held.pixel_clock_khz)));
}

Bytes encode_edid(const Datasheet& given, const Timing& timing, Findings& findings) {
  const Datasheet sheet = as_stated(given, findings);
  const Timing real = held_as(TimingKind::dtd, timing);
  const bool needs_displayid = !dtd_misfits(timing).empty();
  Timing in_dtd = real;
  if (needs_displayid) {
    if (!check_displayid(sheet, timing, TimingKind::type1, findings)) return {};
    in_dtd = stand_in_for(timing);
    warn_of_stand_in(sheet, timing, findings);
  }
  note_rounded_clock(sheet, timing, real, findings);
  warn_of_nonconformity(sheet, in_dtd, real, findings);

  Bytes edid = base_block(sheet, in_dtd, real, findings);
  set_checksum(edid);
  if (needs_displayid) {
    Bytes block = new_displayid(sheet, real);
    add_displayid_timing(block, real, true);
    set_displayid_checksum(block);
    set_checksum(block);
    edid.insert(edid.end(), block.begin(), block.end());
  }
  return edid;
}

}  // namespace dtdgen
