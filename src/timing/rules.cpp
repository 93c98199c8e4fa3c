#include "timing/rules.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "support/number.hpp"
#include "support/text.hpp"
#include "timing/axis_room.hpp"
#include "timing/solver.hpp"

namespace dtdgen {
namespace {

// Datasheets round: 59.5 Hz is printed as 60.
constexpr double kUnremarkedRateError = 0.01;
// From film to the fastest common panels.
constexpr double kLeastRefreshHz = 23;
constexpr double kMostRefreshHz = 250;

void check_stated_rate(const Panel& panel, const Figure& stated, std::string_view key, double found,
                       std::string_view unit, Findings& findings) {
  if (!stated.typ) return;
  const double error = std::abs(found * 1000 / static_cast<double>(*stated.typ) - 1);
  if (error <= kUnremarkedRateError) return;
  // Where there are bounds, check_native_clock() judges by them.
  const bool is_bounded = stated.min && stated.max;
  const Timing& timing = panel.native;
  std::string help = "check the clock and the totals against the datasheet";
  if (is_half_clock(panel.sheet, timing)) {
    help =
        "if the datasheet gives the clock of one LVDS channel of two, double its clock and leave the counts as they "
        "are";
  } else if (panel.sheet.pixel_clock_hz.given()) {
    help += fmt::format("; without pixel_clock, the clock follows from the {}", key);
  }
  findings.add(
      "rate-mismatch", error > kMostRateError && !is_bounded ? Severity::error : Severity::warning,
      panel.sheet.place(stated.at),
      fmt::format("{} is {} {}, but {} on totals of {}x{} gives {:.3f} {}", key, decimal_text(*stated.typ, 3), unit,
                  mhz_text(timing.pixel_clock_khz), timing.horizontal.total(), timing.vertical.total(), found, unit),
      help);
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

void check_zero_porches(const Panel& panel, Findings& findings) {
  for (const Direction direction : kDirections) {
    for (const AxisPart part : {AxisPart::front_porch, AxisPart::back_porch}) {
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
  if (has_aspect({width, height}, columns, lines) || is_half_width(panel.sheet, panel.native)) return;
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

void check_doubt(const Panel& panel, Findings& findings) {
  if (panel.sheet.doubt.empty()) return;
  findings.warning("timing-doubtful", panel.sheet.place(panel.sheet.doubt_at), printable(panel.sheet.doubt),
                   "compare the values with their source, and then delete the key 'doubt'");
}

using Rule = void (*)(const Panel&, Findings&);
constexpr auto kRules =
    std::to_array<Rule>({check_stated_rates, check_plausible_refresh, check_doubt, check_half_clock, check_half_width,
                         check_even_line, check_zero_porches, check_size, check_channels, check_native_clock,
                         check_hint_clock, check_pipe, check_drivers, check_settings, check_link});

}  // namespace

void check_rules(const Panel& panel, Findings& findings) {
  for (const Rule rule : kRules) rule(panel, findings);
}

void warn_of_de_only_hint(const Panel& panel, Findings& findings) {
  if (!panel.centre_pan) return;
  for (const auto& [direction, shift] : {std::pair(Direction::vertical, panel.centre_pan->vsync_shift),
                                         std::pair(Direction::horizontal, panel.centre_pan->hsync_shift)}) {
    if (shift == 0 || !is_de_only(panel.sheet.axis(direction))) continue;
    findings.warning("hint-de-only", panel.sheet.place(panel.sheet.axis(direction).at),
                     fmt::format("{} gives no porches, as for a DE-only panel; such a panel does not look at the sync "
                                 "that the centre-pan hint moves, so the hint will not centre its picture",
                                 name_of(direction)),
                     "if the panel has a sync mode, select it and give its porches");
    return;
  }
}

}  // namespace dtdgen
