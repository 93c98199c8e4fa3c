// check_drivers() of rules.hpp: what the chip can do, but its operating-system drivers will not.
#include <fmt/core.h>

#include "support/text.hpp"
#include "timing/rules.hpp"

namespace dtdgen {
namespace {

void check_driver_clock(const Panel& panel, Findings& findings) {
  const Port& port = panel.clock->port;
  const int khz = panel.native.pixel_clock_khz;
  if (!port.pll->clock_khz.contains(khz)) return;
  if (khz < port.platform->driver.least_clock_khz) {
    findings.warning("driver-clock-floor", panel.sheet.place_of_clock(),
                     fmt::format("the clock is {}; on {}, EMGD sets none below {}", mhz_text(khz), port.platform->name,
                                 mhz_text(port.platform->driver.least_clock_khz)));
  }
  if (const int chosen = emgd_clock_khz(port, khz); chosen != panel.clock->divisors.clock_khz) {
    findings.warning("driver-clock-choice", panel.sheet.place_of_clock(),
                     fmt::format("asked for {}, EMGD's search passes over {} and takes {}", mhz_text(khz),
                                 mhz_text(panel.clock->divisors.clock_khz), mhz_text(chosen)),
                     "where pixel_clock has a range, compute --solve looks for a clock that EMGD takes as it is");
  }
}

void check_driver_blanking(const Panel& panel, Findings& findings) {
  const Platform& platform = *panel.clock->port.platform;
  for (const Direction direction : kDirections) {
    const Field field{direction, Part::blanking};
    const int least = platform.driver.least_blanking(direction);
    if (value_of(panel.native, field) >= least) continue;
    findings.warning("driver-blanking", panel.sheet.place_of(field),
                     fmt::format("{} is {}; on {}, Linux's i915 drops a mode with less than {}", name_of(field),
                                 counted(value_of(panel.native, field), unit_of(direction)), platform.name, least));
  }
}

}  // namespace

void check_drivers(const Panel& panel, Findings& findings) {
  if (!panel.clock) return;
  check_driver_clock(panel, findings);
  check_driver_blanking(panel, findings);
}

}  // namespace dtdgen
