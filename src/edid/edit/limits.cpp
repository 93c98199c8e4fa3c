// Widens the limits in an EDID that would exclude a new timing, as a driver drops a mode that is outside them.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "edid/base_block.hpp"
#include "edid/blocks.hpp"
#include "edid/cta.hpp"
#include "edid/displayid_section.hpp"
#include "edid/edit/draft.hpp"

namespace dtdgen {
namespace {

using namespace edid_layout;

// The whole numbers around one value of the new timings.
struct Need {
  int low = 0;
  int high = 0;
};

struct Needs {
  Need refresh_hz;
  Need line_rate_khz;
  Need clock_khz;
  Need width;
  Need blanking_pixels;
  Need blanking_lines;
};

Need need_of(std::span<const Timing> timings, const std::function<double(const Timing&)>& value_in) {
  constexpr double kBeyondEveryLimit = 1e9;
  double low = kBeyondEveryLimit;
  double high = 0;
  for (const Timing& timing : timings) {
    low = std::min(low, value_in(timing));
    high = std::max(high, value_in(timing));
  }
  return {static_cast<int>(std::floor(low)), static_cast<int>(std::ceil(std::min(high, kBeyondEveryLimit)))};
}

// The limits of one descriptor or data block. Each method returns the value to store, and reports a change.
struct Widener {
  Draft& draft;
  std::string holder;  // "range limits"

  int changed(const std::string& name, std::string_view unit, int held, int value) {
    draft.record(fmt::format("{}, {}", holder, name), fmt::format("{} {}", held, unit),
                 fmt::format("{} {}", value, unit));
    return value;
  }

  int lowest(std::string_view name, std::string_view unit, int held, int needed) {
    return changed(fmt::format("lowest {}", name), unit, held, std::min(held, std::max(needed, 1)));
  }

  // A highest value of 0 states no limit. `most` is what the field can hold.
  int highest(std::string_view name, std::string_view unit, int held, int needed, int most) {
    if (held == 0 || needed <= held) return held;
    if (needed > most) {
      draft.findings.warning(
          "edid-range-exceeded", draft.place,
          fmt::format("the timing needs a {0} of {1} {2}, and this EDID's {3} can state at most {4} {2}", name, needed,
                      unit, holder, most),
          "a driver that obeys the limit will not offer the timing");
    }
    return changed(fmt::format("highest {}", name), unit, held, std::max(held, std::min(needed, most)));
  }
};

// With CVT support, the descriptor lowers its clock limit in steps of 0.25 MHz, and limits the width (table 3.28).
void widen_cvt_limits(Widener& widener, std::span<std::uint8_t> descriptor, int max_mhz, int clock_khz, int width) {
  constexpr std::size_t kFormulaAt = 10;
  constexpr std::uint8_t kCvtFormula = 0x04;
  constexpr std::size_t kClockAt = 12;  // in its top six bits; the other two and the next byte are the width / 8
  constexpr int kStepKhz = 250;
  if (descriptor[kFormulaAt] != kCvtFormula) return;
  const int steps = descriptor[kClockAt] >> 2;
  const int allowed_steps = std::clamp((max_mhz * 1000 - clock_khz) / kStepKhz, 0, steps);
  widener.changed("CVT's reduction of the clock", "kHz", steps * kStepKhz, allowed_steps * kStepKhz);
  const int held_width = ((descriptor[kClockAt] & 3) << 8 | descriptor[kClockAt + 1]) * 8;
  const int eighths = widener.highest("width", "pixels", held_width, (width + 7) / 8 * 8, 1023 * 8) / 8;
  write_uint(descriptor, kClockAt, 1, allowed_steps << 2 | eighths >> 8);
  write_uint(descriptor, kClockAt + 1, 1, eighths & 0xff);
}

void widen_range_descriptor(Draft& draft, std::span<std::uint8_t> descriptor, const Needs& needs) {
  const int revision = draft.bytes[kRevision];
  const int most = revision >= 4 ? kMostRangeRate : kMostRangeRateBefore14;
  const RangeLimits old = read_range_limits(descriptor, revision);
  Widener widener{draft, "range limits"};
  const RangeLimits limits{
      .min_hz = widener.lowest("refresh", "Hz", old.min_hz, needs.refresh_hz.low),
      .max_hz = widener.highest("refresh", "Hz", old.max_hz, needs.refresh_hz.high, most),
      .min_khz = widener.lowest("line rate", "kHz", old.min_khz, needs.line_rate_khz.low),
      .max_khz = widener.highest("line rate", "kHz", old.max_khz, needs.line_rate_khz.high, most),
      .max_mhz = widener.highest("clock", "MHz", old.max_mhz, clock_limit_mhz(needs.clock_khz.high), kMostRangeMhz)};
  if (limits != old) write_range_limits(descriptor, limits);
  if (limits.max_mhz != 0)
    widen_cvt_limits(widener, descriptor, limits.max_mhz, needs.clock_khz.high, needs.width.high);
}

// Both of DisplayID's range blocks start with the lowest and the highest clock: 24 bits each, in steps, minus one.
void widen_displayid_clocks(Widener& widener, std::span<std::uint8_t> payload, int step_khz, Need clock_khz) {
  const auto khz_at = [&](std::size_t at) {
    return (static_cast<int>(read_u32(payload, at) & 0xffffff) + 1) * step_khz;
  };
  const int low = widener.lowest("clock", "kHz", khz_at(0), std::max(clock_khz.low / step_khz, 1) * step_khz);
  const int high =
      widener.highest("clock", "kHz", khz_at(3), (clock_khz.high + step_khz - 1) / step_khz * step_khz, step_khz << 24);
  write_uint(payload, 0, 3, low / step_khz - 1);
  write_uint(payload, 3, 3, high / step_khz - 1);
}

void widen_displayid1_range(Widener& widener, std::span<std::uint8_t> payload, const Needs& needs) {
  widen_displayid_clocks(widener, payload, 10, needs.clock_khz);
  write_uint(payload, 6, 1, widener.lowest("line rate", "kHz", payload[6], needs.line_rate_khz.low));
  write_uint(payload, 7, 1, widener.highest("line rate", "kHz", payload[7], needs.line_rate_khz.high, 255));
  write_uint(payload, 8, 2, widener.lowest("blanking", "pixels", read_u16(payload, 8), needs.blanking_pixels.low));
  write_uint(payload, 10, 1, widener.lowest("refresh", "Hz", payload[10], needs.refresh_hz.low));
  write_uint(payload, 11, 1, widener.highest("refresh", "Hz", payload[11], needs.refresh_hz.high, 255));
  write_uint(payload, 12, 2, widener.lowest("blanking", "lines", read_u16(payload, 12), needs.blanking_lines.low));
}

void widen_displayid2_range(Widener& widener, std::span<std::uint8_t> payload, int revision, const Needs& needs) {
  widen_displayid_clocks(widener, payload, 1, needs.clock_khz);
  write_uint(payload, 6, 1, widener.lowest("refresh", "Hz", payload[6], needs.refresh_hz.low));
  // The highest refresh has 8 bits, and from revision 1 on 10.
  const int mask = revision == 0 ? 0xff : 0x3ff;
  const int word = read_u16(payload, 7);
  write_uint(payload, 7, 2,
             (word & ~mask) | widener.highest("refresh", "Hz", word & mask, needs.refresh_hz.high, mask));
}

void widen_displayid_ranges(Draft& draft, std::span<std::uint8_t> block, const Needs& needs) {
  Widener widener{draft, "DisplayID range limits"};
  for (const DataBlock& data : data_blocks(block)) {
    const std::span<std::uint8_t> payload = block.subspan(data.payload_at, data.size);
    if (data.tag == displayid_layout::kTimingRange && data.size == 15) widen_displayid1_range(widener, payload, needs);
    if (data.tag == displayid_layout::kTimingRange2 && data.size == 9) {
      widen_displayid2_range(widener, payload, data.revision & 7, needs);
    }
  }
}

// HDMI 2's limit replaces that of HDMI 1.4, and counts to 600 MHz in place of 340.
void widen_hdmi_clock(Draft& draft, std::span<std::uint8_t> block, const Needs& needs) {
  constexpr int kStepMhz = 5;
  const auto hdmi2 = cta_hdmi2_clock_offset(block);
  const auto at = hdmi2 ? hdmi2 : cta_hdmi1_clock_offset(block);
  if (!at) return;
  const int needed = (needs.clock_khz.high + kStepMhz * 1000 - 1) / (kStepMhz * 1000) * kStepMhz;
  Widener widener{draft, "HDMI data block"};
  const int mhz = widener.highest("TMDS clock", "MHz", block[*at] * kStepMhz, needed, hdmi2 ? 600 : 340);
  write_uint(block, *at, 1, mhz / kStepMhz);
}

}  // namespace

void widen_limits(Draft& draft, std::span<const Timing> timings) {
  if (timings.empty()) return;
  const Needs needs{.refresh_hz = need_of(timings, refresh_hz),
                    .line_rate_khz = need_of(timings, line_rate_khz),
                    .clock_khz = need_of(timings, &Timing::pixel_clock_khz),
                    .width = need_of(timings, [](const Timing& each) { return each.horizontal.active; }),
                    .blanking_pixels = need_of(timings, [](const Timing& each) { return each.horizontal.blanking(); }),
                    .blanking_lines = need_of(timings, [](const Timing& each) { return each.vertical.blanking(); })};
  const std::size_t changes_before = draft.changes.size();
  for (const std::size_t at : descriptors_tagged(draft.bytes, kRangeLimitsTag)) {
    widen_range_descriptor(draft, draft.descriptor_at(at), needs);
  }
  for (const std::size_t start : extension_offsets(draft.bytes)) {
    if (draft.bytes[start] == kDisplayIdTag) widen_displayid_ranges(draft, draft.block_at(start), needs);
    if (draft.bytes[start] == kCtaTag) widen_hdmi_clock(draft, draft.block_at(start), needs);
  }
  if (draft.changes.size() == changes_before) return;
  draft.findings.note("edid-range-widened", draft.place,
                      "the EDID's range limits excluded the new timing, and were widened",
                      "the display's maker does not promise that it works outside the old limits");
}

}  // namespace dtdgen
