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

bool has_aspect(SizeMm size, int columns, int lines) {
  // Each length may have been rounded by half a millimetre.
  const double aspect = static_cast<double>(columns) / lines;
  return (size.width - 0.5) / (size.height + 0.5) <= aspect * (1 + kMostAspectError) &&
         (size.width + 0.5) / (size.height - 0.5) >= aspect / (1 + kMostAspectError);
}

// Whether the figures seem to count one LVDS channel of two. The size shows it, where there is one.
bool is_half_width(const Panel& panel) {
  const int columns = panel.native.horizontal.active;
  const int lines = panel.native.vertical.active;
  const int channels = lvds_channels(panel.sheet.interface);
  if ((panel.sheet.interface && channels == 0) || panel.native.pixel_clock_khz > kLvdsChannelKhz) return false;
  if (const auto& size = panel.sheet.size_mm) {
    const bool may_be_swapped = channels != 2 && has_aspect(*size, lines, columns);
    return !may_be_swapped && !has_aspect(*size, columns, lines) && has_aspect(*size, 2 * columns, lines);
  }
  if (channels != 2) return false;
  // Twice the width would be a landscape panel from 5:4 to 16:9.
  return 8 * columns >= 5 * lines && 9 * columns <= 8 * lines;
}

void check_half_width(const Panel& panel, Findings& findings) {
  if (!is_half_width(panel)) return;
  const int columns = panel.native.horizontal.active;
  const int lines = panel.native.vertical.active;
  const auto& size = panel.sheet.size_mm;
  findings.warning(
      "half-width", panel.sheet.place_of({Direction::horizontal, AxisPart::active}),
      fmt::format("{}x{} looks like one LVDS channel's half of {}x{}{}", columns, lines, 2 * columns, lines,
                  size ? fmt::format(", which has the shape of {}x{} mm", size->width, size->height) : ""),
      std::string(kOneChannelHelp));
}

void check_even_line(const Panel& panel, Findings& findings) {
  if (panel.sheet.interface != Interface::lvds_dual && (!panel.clock || panel.clock->port.channels != 2)) return;
  std::vector<std::string> odd;
  std::optional<Place> place;
  for (const AxisPart part :
       {AxisPart::active, AxisPart::front_porch, AxisPart::sync, AxisPart::back_porch, AxisPart::total}) {
    const int value = value_of(panel.native.horizontal, part);
    if (value % 2 == 0) continue;
    odd.push_back(fmt::format("{} {}", name_of(part), value));
    if (!place) place = panel.sheet.place_of({Direction::horizontal, part});
  }
  if (!place) return;
  findings.warning("odd-dual-channel", *place,
                   fmt::format("two LVDS channels send pixels in pairs, so they cannot share the odd horizontal {}",
                               join(odd, ", ")),
                   "make the horizontal figures even, or double them all if the datasheet counts one channel");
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
  if (has_aspect({width, height}, columns, lines) || is_half_width(panel)) return;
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
constexpr auto kRules = std::to_array<Rule>(
    {check_stated_rates, check_plausible_refresh, check_half_width, check_even_line, check_zero_porches, check_size,
     check_channels, check_native_clock, check_hint_clock, check_pipe, check_drivers, check_settings, check_link});

}  // namespace

void check_rules(const Panel& panel, Findings& findings) {
  for (const Rule rule : kRules) rule(panel, findings);
}

void check_sent_width(const Panel& panel, Findings& findings) {
  const std::vector<Waiver>& waivers = panel.sheet.waivers;
  const auto is_its_waiver = [](const Waiver& waiver) { return waiver.code == "half-width"; };
  if (!panel.sheet.size_mm || !is_half_width(panel) || std::any_of(waivers.begin(), waivers.end(), is_its_waiver))
    return;
  const int columns = panel.native.horizontal.active;
  findings.error(
      "sim-half-width", panel.sheet.place(panel.sheet.size_at),
      fmt::format("the ROM sends {} pixels a line in all; a panel of this size has {}", columns, 2 * columns),
      "double the figures, or waive half-width if the panel's pixels really are twice as wide as high");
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
