#include "formats/fbdev.hpp"

#include <fmt/core.h>

#include "support/number.hpp"

namespace dtdgen {
namespace {

constexpr std::int64_t kKhzTimesPicoseconds = 1'000'000'000;

// From kHz to picoseconds, and back.
std::int64_t reciprocal_period(std::int64_t value) {
  return divide_rounded(kKhzTimesPicoseconds, value);
}

}  // namespace

std::int64_t period_ps(const Panel& panel, Findings& findings) {
  const int khz = panel.native.pixel_clock_khz;
  const std::int64_t period = reciprocal_period(khz);
  if (const std::int64_t held = reciprocal_period(period); held != khz) {
    findings.note("period-rounded", panel.sheet.place_of_clock(),
                  fmt::format("the framebuffer's clock is a period in whole picoseconds, so it holds {} as {} ps, "
                              "which is {}",
                              mhz_text(khz), period, mhz_text(held)));
  }
  return period;
}

void set_clock_period(Candidate& candidate, Stated picoseconds) {
  const std::int64_t khz = picoseconds.value > 0 ? reciprocal_period(picoseconds.value) : 0;
  set_clock_khz(candidate, {khz, picoseconds.at});
  if (khz == 0 || khz * picoseconds.value == kKhzTimesPicoseconds) return;
  candidate.findings.note(
      "clock-rounded", candidate.sheet.place(picoseconds.at),
      fmt::format("a period of {} ps is taken as {}, as clocks are kept in kHz", picoseconds.value, mhz_text(khz)));
}

}  // namespace dtdgen
