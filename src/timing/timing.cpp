#include "timing/timing.hpp"

#include <fmt/core.h>

#include "support/number.hpp"

namespace dtdgen {
namespace {

AxisRegisters registers_of(const Axis& axis) {
  const int sync_start = axis.active + axis.front_porch - 1;
  return {.total = axis.total() - 1,
          .blank_start = axis.active - 1,
          .blank_end = axis.total() - 1,
          .sync_start = sync_start,
          .sync_end = sync_start + axis.sync};
}

}  // namespace

std::string_view name_of(Polarity polarity) {
  return polarity == Polarity::positive ? "positive" : "negative";
}

double refresh_hz(const Timing& timing) {
  const std::int64_t pixels = timing.frame_pixels();
  return pixels > 0 ? timing.pixel_clock_khz * 1000.0 / static_cast<double>(pixels) : 0;
}

double line_rate_khz(const Timing& timing) {
  const int total = timing.horizontal.total();
  return total > 0 ? static_cast<double>(timing.pixel_clock_khz) / total : 0;
}

Timing with_clock(Timing timing, int pixel_clock_khz) {
  timing.pixel_clock_khz = pixel_clock_khz;
  return timing;
}

Registers registers_of(const Timing& timing) {
  return {registers_of(timing.horizontal), registers_of(timing.vertical)};
}

Axis axis_of(int active, const AxisRegisters& registers, Polarity polarity) {
  return {.active = active,
          .front_porch = registers.sync_start + 1 - active,
          .sync = registers.sync_end - registers.sync_start,
          .back_porch = registers.total - registers.sync_end,
          .polarity = polarity};
}

std::string mhz_text(std::int64_t khz) {
  return decimal_text(khz, 3) + " MHz";
}

std::string summary_of(const Timing& timing) {
  return fmt::format("{}x{}, {:.3f} Hz, {}", timing.horizontal.active, timing.vertical.active, refresh_hz(timing),
                     mhz_text(timing.pixel_clock_khz));
}

}  // namespace dtdgen
