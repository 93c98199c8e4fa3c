#include "timing/rules.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "support/number.hpp"
#include "timing/solver.hpp"

namespace dtdgen {
namespace {

// Datasheets round: 59.5 Hz is printed as 60.
constexpr double kUnremarkedRateError = 0.01;
// From film to the fastest common panels.
constexpr double kLeastRefreshHz = 23;
constexpr double kMostRefreshHz = 250;
// Pixels that are not quite square exist; a wrong size is usually out by far more.
constexpr double kMostAspectError = 0.10;

void check_stated_rate(const Panel& panel, const Figure& stated, std::string_view key, double found,
                       std::string_view unit, Findings& findings) {
  if (!stated.typ) return;
  const double error = std::abs(found * 1000 / static_cast<double>(*stated.typ) - 1);
  if (error <= kUnremarkedRateError) return;
  // Where there are bounds, check_native_clock() judges by them.
  const bool is_bounded = stated.min && stated.max;
  const Timing& timing = panel.native;
  findings.add(
      "rate-mismatch", error > kMostRateError && !is_bounded ? Severity::error : Severity::warning,
      panel.sheet.place(stated.at),
      fmt::format("{} is {} {}, but {} on totals of {}x{} gives {:.3f} {}", key, decimal_text(*stated.typ, 3), unit,
                  mhz_text(timing.pixel_clock_khz), timing.horizontal.total(), timing.vertical.total(), found, unit),
      panel.sheet.interface == Interface::lvds_dual ? std::string(kOneChannelHelp)
                                                    : "check the clock and the totals against the datasheet");
}

void check_stated_rates(const Panel& panel, Findings& findings) {
  check_stated_rate(panel, panel.sheet.refresh_millihertz, "refresh", refresh_hz(panel.native), "Hz", findings);
  check_stated_rate(panel, panel.sheet.line_rate_hz, "line_rate", line_rate_khz(panel.native), "kHz", findings);
}

void check_plausible_refresh(const Panel& panel, Findings& findings) {
  const double hz = refresh_hz(panel.native);
  if (hz >= kLeastRefreshHz && hz <= kMostRefreshHz) return;
  const bool is_unit_slip = hz < 1 && panel.native.pixel_clock_khz < 1000;
  findings.add(
      "implausible-refresh", is_unit_slip ? Severity::error : Severity::warning, panel.sheet.place_of_clock(),
      fmt::format("the refresh is {:.3f} Hz; panels mostly run at {} to {} Hz", hz, kLeastRefreshHz, kMostRefreshHz),
      "check the clock's unit, and whether the datasheet counts one LVDS channel of two");
}

void check_half_width(const Panel& panel, Findings& findings) {
  const int columns = panel.native.horizontal.active;
  const int lines = panel.native.vertical.active;
  // Twice the width would be a landscape panel from 5:4 to 16:9.
  const bool would_be_landscape = 8 * columns >= 5 * lines && 9 * columns <= 8 * lines;
  if (panel.sheet.interface != Interface::lvds_dual || !would_be_landscape || panel.sheet.size_mm ||
      panel.native.pixel_clock_khz > kLvdsChannelKhz)
    return;
  findings.warning(
      "half-width", panel.sheet.place_of({Direction::horizontal, Part::active}),
      fmt::format("{}x{} on two LVDS channels looks like half of {}x{}", columns, lines, 2 * columns, lines),
      std::string(kOneChannelHelp));
}

void check_zero_porches(const Panel& panel, Findings& findings) {
  for (const Direction direction : kDirections) {
    for (const Part part : {Part::front_porch, Part::back_porch}) {
      const Field field{direction, part};
      if (value_of(panel.native, field) != 0) continue;
      findings.warning("zero-porch", panel.sheet.place_of(field),
                       fmt::format("{} is 0; some panels and drivers need at least 1", name_of(field)));
    }
  }
}

void check_size(const Panel& panel, Findings& findings) {
  if (!panel.sheet.size_mm) return;
  const auto [width, height] = *panel.sheet.size_mm;
  const int columns = panel.native.horizontal.active;
  const int lines = panel.native.vertical.active;
  const auto fits = [&](double across, double down) {
    // Each length may have been rounded by half a millimetre.
    const double aspect = static_cast<double>(columns) / lines;
    return (across - 0.5) / (down + 0.5) <= aspect * (1 + kMostAspectError) &&
           (across + 0.5) / (down - 0.5) >= aspect / (1 + kMostAspectError);
  };
  if (fits(width, height)) return;
  const Place place = panel.sheet.place(panel.sheet.size_at);
  if ((width > height && columns < lines) || (width < height && columns > lines)) {
    findings.warning(
        "size-orientation", place,
        fmt::format("{}x{} mm is {}, but {}x{} pixels is {}", width, height, width > height ? "landscape" : "portrait",
                    columns, lines, width > height ? "portrait" : "landscape"),
        "give the size as the panel scans it, not as it is mounted");
  } else {
    findings.warning(
        "size-aspect", place,
        fmt::format("{}x{} mm has an aspect of {:.2f}, but {}x{} pixels has {:.2f}", width, height,
                    static_cast<double>(width) / height, columns, lines, static_cast<double>(columns) / lines),
        "give the active area, not the module's outline");
  }
}

using Rule = void (*)(const Panel&, Findings&);
constexpr auto kRules = std::to_array<Rule>({check_stated_rates, check_plausible_refresh, check_half_width,
                                             check_zero_porches, check_size, check_channels, check_native_clock,
                                             check_hint_clock, check_pipe, check_drivers, check_settings, check_link});

}  // namespace

void check_rules(const Panel& panel, Findings& findings) {
  for (const Rule rule : kRules) rule(panel, findings);
}

}  // namespace dtdgen
