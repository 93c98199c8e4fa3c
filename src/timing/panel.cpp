#include "timing/panel.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "support/number.hpp"
#include "timing/bounds.hpp"
#include "timing/complete.hpp"
#include "timing/rules.hpp"
#include "timing/solver.hpp"

namespace dtdgen {
namespace {

bool has_open_figure(const Datasheet& sheet) {
  return sheet.pixel_clock_hz.is_open() || std::any_of(kParts.begin(), kParts.end(), [&](AxisPart part) {
           return sheet.horizontal.figure(part).is_open() || sheet.vertical.figure(part).is_open();
         });
}

bool has_two_channels(const Datasheet& sheet, const Platform* platform) {
  if (lvds_channels(sheet.interface) != 0 || platform == nullptr || !platform->two_channels)
    return sheet.interface == Interface::lvds_dual;
  Findings unused;
  const auto timing = complete(sheet, unused);
  return timing && port_for(*platform, sheet.interface, timing->pixel_clock_khz).channels == 2;
}

// Says which values do not come from the datasheet.
void note_choices(const Datasheet& sheet, const Timing& timing, Findings& findings) {
  if (sheet.pixel_clock_hz.is_open() ||
      (!sheet.pixel_clock_hz.given() && !sheet.refresh_millihertz.typ && !sheet.line_rate_hz.typ)) {
    findings.note("figure-chosen", sheet.place_of_clock(),
                  fmt::format("the pixel clock has no typical value; {} was chosen", mhz_text(timing.pixel_clock_khz)));
  }
  for (const Direction direction : kDirections) {
    const AxisSheet& figures = sheet.axis(direction);
    const Axis& axis = axis_in(timing, direction);
    for (const AxisPart part : kParts) {
      if (!figures.figure(part).is_open()) continue;
      findings.note("figure-chosen", sheet.place_of({direction, part}),
                    fmt::format("{} has no typical value; {} was chosen", name_of(Field{direction, part}),
                                figures.row_value(axis, part)));
    }
    if (is_de_only(figures)) {
      findings.note("de-only-split", sheet.place(figures.at),
                    fmt::format("{} gives no porches, so its blanking of {} was split by rule: front porch {}, sync "
                                "{}, back porch {}",
                                name_of(direction), axis.blanking(), axis.front_porch, axis.sync, axis.back_porch),
                    "a panel in DE mode ignores the split; one in sync mode needs its datasheet's porches");
    }
  }
}

std::vector<Move> moves_between(const Datasheet& sheet, const Timing& start, const Timing& solved,
                                const std::optional<Port>& port) {
  const double wanted = wanted_refresh_hz(sheet, start);
  const double unmoved = refresh_hz(with_clock(start, solved.pixel_clock_khz));
  const bool nears_refresh = std::abs(refresh_hz(solved) - wanted) < std::abs(unmoved - wanted);
  const std::string for_refresh = fmt::format("to bring the refresh near {:.3f} Hz", wanted);
  std::vector<Move> moves;
  if (solved.pixel_clock_khz != start.pixel_clock_khz) {
    std::string reason = "to meet the refresh and the line rate";
    if (port && real_clock(*port, start.pixel_clock_khz).clock_khz != start.pixel_clock_khz) {
      reason = fmt::format("{} cannot make {}", port->platform->name, mhz_text(start.pixel_clock_khz));
    }
    moves.push_back({"pixel clock", mhz_text(start.pixel_clock_khz), mhz_text(solved.pixel_clock_khz), reason});
  }
  for (const Direction direction : kDirections) {
    for (const AxisPart part : {AxisPart::front_porch, AxisPart::sync, AxisPart::back_porch}) {
      const Field field{direction, part};
      if (value_of(start, field) == value_of(solved, field)) continue;
      moves.push_back({name_of(field), std::to_string(value_of(start, field)), std::to_string(value_of(solved, field)),
                       nears_refresh ? for_refresh : "to keep within the ranges and the platform's limits"});
    }
  }
  return moves;
}

// Makes the timing's values the typical ones. The ranges stay.
void adopt(Datasheet& sheet, const Timing& timing) {
  const std::int64_t hz = std::int64_t{timing.pixel_clock_khz} * 1000;
  const auto set = [](Figure& figure, std::int64_t value) {
    // Rounding must not push a rate out of its range.
    figure.typ = std::min(std::max(value, figure.min.value_or(value)), figure.max.value_or(value + kMostClockHz));
  };
  if (!sheet.pixel_clock_hz.given()) sheet.pixel_clock_hz.at = sheet.place_of_clock().at;
  set(sheet.pixel_clock_hz, hz);
  if (sheet.refresh_millihertz.given()) set(sheet.refresh_millihertz, divide_rounded(hz * 1000, timing.frame_pixels()));
  if (sheet.line_rate_hz.given()) set(sheet.line_rate_hz, divide_rounded(hz, timing.horizontal.total()));
  for (const Direction direction : kDirections) {
    AxisSheet& figures = sheet.axis(direction);
    for (const AxisPart part : kParts) {
      if (figures.figure(part).given()) figures.figure(part).typ = figures.row_value(axis_in(timing, direction), part);
    }
  }
}

// Writes the solver's timing into the datasheet, and lists what it moved.
void adopt_solution(Panel& panel, Datasheet& sheet, const Timing& start, const std::optional<Port>& port) {
  panel.moves = moves_between(sheet, start, panel.native, port);
  const Figure asked_refresh = sheet.refresh_millihertz;
  adopt(sheet, panel.native);
  if (port) sheet.platform = port->platform->name;
  if (asked_refresh.typ && asked_refresh.typ != sheet.refresh_millihertz.typ) {
    panel.moves.push_back({"refresh", fmt::format("{} Hz", decimal_text(*asked_refresh.typ, 3)),
                           fmt::format("{:.3f} Hz", refresh_hz(panel.native)),
                           "follows from the clock and the totals"});
  }
}

void warn_of_other_chip(const Platform* named, const Platform* inferred, const Datasheet& sheet, Findings& findings) {
  if (named == nullptr || inferred == nullptr || are_one_chip(*named, *inferred)) return;
  findings.warning("platform-mismatch", {sheet.file},
                   fmt::format("the clock is checked for {}, as asked, but the image looks like one for {}",
                               named->name, inferred->name),
                   fmt::format("--platform {} checks it for that chip", inferred->name));
}

void add_centre_pan(Panel& panel, const std::optional<ModeChoice>& override, Findings& findings) {
  const Datasheet& sheet = panel.sheet;
  const CentrePanRequest request = sheet.centre_pan.value_or(CentrePanRequest{});
  panel.centre_pan_is_asked = override || sheet.centre_pan;
  if (!panel.centre_pan_is_asked && !panel.native.is_portrait()) return;

  const int lines = panel.native.vertical.active;
  const Place place =
      sheet.centre_pan && !override ? sheet.place(request.at) : sheet.place_of({Direction::vertical, AxisPart::active});
  const auto asked = override.value_or(request.choice).mode;
  const auto mode = asked ? asked : default_mode(panel.native);
  if (!mode) {
    findings.add(
        "no-vesa-mode", panel.centre_pan_is_asked ? Severity::error : Severity::note, place,
        fmt::format("no VESA mode fits this panel: it has {} lines, and the smallest, 640x480, needs 480", lines));
  } else if (mode->height > lines) {
    findings.error(
        "no-vesa-mode", place,
        fmt::format("mode {} is taller than the panel's {} lines; only columns can be clipped", name_of(*mode), lines),
        "choose a smaller mode, or auto");
  } else {
    const auto hz = request.pixel_clock_hz.typ.value_or(std::int64_t{panel.native.pixel_clock_khz} * 1000);
    panel.centre_pan = centre_pan_of(panel.native, *mode, static_cast<int>(divide_rounded(hz, 1000)));
  }
}

}  // namespace

std::optional<Panel> work_out(Datasheet sheet, const PanelRequest& request, Findings& findings) {
  check_bounds(sheet, findings);
  const Platform* named = request.platform != nullptr ? request.platform : find_platform(sheet.platform);
  if (has_two_channels(sheet, named)) sheet.horizontal.step = 2;
  if (named != nullptr && request.solve)
    sheet.horizontal.step = std::max(sheet.horizontal.step, named->pipe.horizontal_step);
  const auto start = complete(sheet, findings);
  if (!start) return std::nullopt;

  std::optional<Port> port;
  if (named != nullptr) port = port_for(*named, sheet.interface, start->pixel_clock_khz);

  Panel panel{.native = *start};
  if ((request.solve || has_open_figure(sheet)) && !findings.has_errors()) {
    const auto solved =
        solve(sheet, *start, port, request.solve ? Freedom::whole_ranges : Freedom::open_figures, findings);
    if (!solved) return std::nullopt;
    panel.native = *solved;
  }
  note_choices(sheet, panel.native, findings);
  if (request.solve && !findings.has_errors()) adopt_solution(panel, sheet, *start, port);

  // An inferred platform comes after the solver, so that the timing never depends on the image that it goes into.
  if (!port && request.inferred_platform != nullptr) {
    port = port_for(*request.inferred_platform, sheet.interface, panel.native.pixel_clock_khz);
  }
  warn_of_other_chip(named, request.inferred_platform, sheet, findings);
  if (port) panel.clock = RealClock{*port, real_clock(*port, panel.native.pixel_clock_khz), named == nullptr};
  panel.sheet = std::move(sheet);
  add_centre_pan(panel, request.mode, findings);
  check_rules(panel, findings);
  return panel;
}

}  // namespace dtdgen
