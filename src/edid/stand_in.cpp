#include "edid/stand_in.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "edid/dtd.hpp"

namespace dtdgen {
namespace {

// VESA DMT 0x04.
constexpr Timing kVgaTiming = {25'170, {640, 16, 96, 48}, {480, 10, 2, 33}};

// Moves what the front porch and the sync have above `most` into the back porch.
void limit_porch_and_sync(Axis& axis, int most) {
  const int blanking = axis.blanking();
  axis.front_porch = std::min(axis.front_porch, most);
  axis.sync = std::min(axis.sync, most);
  axis.back_porch = blanking - axis.front_porch - axis.sync;
}

}  // namespace

Timing stand_in_for(Timing timing) {
  limit_porch_and_sync(timing.horizontal, 1023);
  limit_porch_and_sync(timing.vertical, 63);
  for (int khz = dtd_clock_khz(timing.pixel_clock_khz) - 10; khz > 0; khz = dtd_clock_khz(khz / 2 - 5)) {
    if (dtd_misfits(with_clock(timing, khz)).empty()) return with_clock(timing, khz);
  }
  return kVgaTiming;
}

void warn_of_displayid(const Datasheet& sheet, const Timing& timing, const std::string& help, Findings& findings) {
  Misfit first = dtd_misfits(timing).at(0);
  first.message += ", so the timing is in a DisplayID extension block";
  report_misfits("edid-displayid", Severity::warning, std::span(&first, 1), sheet, help, findings);
}

void warn_of_stand_in(const Datasheet& sheet, const Timing& timing, Findings& findings) {
  const Timing stand_in = stand_in_for(timing);
  const auto parts = [](const Axis& axis) {
    return fmt::format("{}/{}/{}", axis.front_porch, axis.sync, axis.back_porch);
  };
  warn_of_displayid(sheet, timing,
                    fmt::format("a DTD holds a stand-in, which Linux's i915 or a source without DisplayID will use: "
                                "{}, front/sync/back {} and {}",
                                summary_of(stand_in), parts(stand_in.horizontal), parts(stand_in.vertical)),
                    findings);
}

}  // namespace dtdgen
