// check_drivers() of rules.hpp: what the chip can do, but its operating-system drivers will not.
#include <fmt/core.h>

#include <array>

#include "support/text.hpp"
#include "timing/rules.hpp"

namespace dtdgen {
namespace {

void check_driver_clock(const Panel& panel, Findings& findings) {
  const Port& port = panel.clock->port;
  const int khz = panel.native.pixel_clock_khz;
  if (!port.pll->clock_khz.contains(khz)) return;
  if (khz < port.driver.least_clock_khz) {
    findings.warning("driver-clock-floor", panel.sheet.place_of_clock(),
                     fmt::format("the clock is {}; on {}, EMGD sets none below {}", mhz_text(khz), port.platform->name,
                                 mhz_text(port.driver.least_clock_khz)));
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
    const Field field{direction, AxisPart::blanking};
    const int least = panel.clock->port.driver.least_blanking(direction);
    if (value_of(panel.native, field) >= least) continue;
    findings.warning("driver-blanking", panel.sheet.place_of(field),
                     fmt::format("{} is {}; on {}, Linux's i915 drops a mode with less than {}", name_of(field),
                                 counted(value_of(panel.native, field), unit_of(direction)), platform.name, least));
  }
}

void check_driver_mode(const Panel& panel, Findings& findings) {
  constexpr int kLeastEdpClockKhz = 10'000;  // intel_dp_mode_valid()
  const Port& port = panel.clock->port;
  const DriverLimits& limits = port.driver;
  const Axis& line = panel.native.horizontal;
  const int khz = panel.native.pixel_clock_khz;
  const auto warn = [&](Place place, const std::string& found, const std::string& rule) {
    findings.warning("driver-mode", std::move(place),
                     fmt::format("{}; on {}, Linux's i915 {}", found, port.platform->name, rule));
  };
  const auto check_least = [&](AxisPart part, int least, std::string_view outcome) {
    const Field field{Direction::horizontal, part};
    if (value_of(line, part) >= least) return;
    warn(panel.sheet.place_of(field), fmt::format("{} is {}", name_of(field), counted(value_of(line, part), "pixel")),
         fmt::format("{} with less than {}", outcome, least));
  };
  check_least(AxisPart::active, limits.least_width, "drops a mode");
  check_least(AxisPart::front_porch, limits.least_horizontal_front_porch, "drops a mode");
  check_least(AxisPart::back_porch, limits.least_dsi_back_porch, "logs an error for a DSI mode");
  if (line.active == limits.refused_edp_width) {
    warn(panel.sheet.place_of({Direction::horizontal, AxisPart::active}),
         fmt::format("horizontal active is {} pixels", line.active), "drops an eDP mode of just that width");
  }
  if (limits.longest_line_us != 0 && std::int64_t{line.total()} * 1000 > std::int64_t{limits.longest_line_us} * khz) {
    warn(panel.sheet.place_of_clock(), fmt::format("a line takes {:.2f} us", 1000.0 * line.total() / khz),
         fmt::format("drops a mode with more than {} us", limits.longest_line_us));
  }
  if (port.platform->lanes.edp_kbps != 0 && panel.sheet.interface != Interface::dsi && khz < kLeastEdpClockKhz) {
    warn(panel.sheet.place_of_clock(), "the clock is " + mhz_text(khz),
         "drops an eDP mode with less than " + mhz_text(kLeastEdpClockKhz));
  }
}

// Linux, gma500/intel_bios.c: fill_detail_timing_data() leaves out the high bits of three fields.
void check_gma500(const Panel& panel, Findings& findings) {
  constexpr std::array kKept = {FieldLimit{{Direction::horizontal, AxisPart::sync}, 0xff},
                                FieldLimit{{Direction::vertical, AxisPart::front_porch}, 0xf},
                                FieldLimit{{Direction::vertical, AxisPart::sync}, 0xf}};
  if (!panel.clock->port.driver.has_gma500) return;
  for (const auto& [field, most] : kKept) {
    const int value = value_of(panel.native, field);
    if (value <= most) continue;
    findings.warning(
        "driver-dtd-bits", panel.sheet.place_of(field),
        fmt::format("{} is {}; on {}, Linux's gma500 keeps only the low bits of a VBT's DTD, up to {}, and "
                    "reads it as {}",
                    name_of(field), counted(value, unit_of(field.direction)), panel.clock->port.platform->name, most,
                    value & most),
        "move the excess into the back porch if the panel allows it; the firmware is not affected");
  }
}

}  // namespace

void check_drivers(const Panel& panel, Findings& findings) {
  if (!panel.clock) return;
  check_driver_clock(panel, findings);
  check_driver_blanking(panel, findings);
  check_driver_mode(panel, findings);
  check_gma500(panel, findings);
}

void check_drivers_of(const Platform* platform, const Panel& panel, Findings& findings) {
  if (panel.clock || platform == nullptr) return;
  const Port port = port_for(*platform, panel.sheet.interface, panel.native.pixel_clock_khz);
  Panel on_it = panel;
  on_it.clock = RealClock{port, real_clock(port, panel.native.pixel_clock_khz), true};
  check_drivers(on_it, findings);
}

}  // namespace dtdgen
