#include "timing/complete.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "support/number.hpp"
#include "support/text.hpp"
#include "timing/axis_room.hpp"

namespace dtdgen {
namespace {

bool is_faulty(const AxisSheet& sheet) {
  return sheet.faulty ||
         std::any_of(kParts.begin(), kParts.end(), [&](AxisPart part) { return sheet.figure(part).faulty; });
}

std::vector<std::string> missing_parts(const AxisSheet& sheet) {
  std::vector<std::string> keys;
  if (!sheet.front_porch.given()) keys.emplace_back("front_porch");
  if (!sheet.sync.given()) keys.emplace_back("sync");
  if (!sheet.back_porch.given()) keys.emplace_back("back_porch");
  return keys;
}

std::string span_text(Interval range) {
  if (range.low == range.high) return std::to_string(range.low);
  if (range.high >= kMostCount) return fmt::format("at least {}", range.low);
  return fmt::format("{} to {}", range.low, range.high);
}

// Reports why the values of an axis are too few, if they are.
bool is_sufficient(const AxisSheet& axis, Direction direction, const Place& place, Findings& findings) {
  if (!axis.active.typ) {
    findings.error("missing-figure", place, fmt::format("{} has no 'active'", name_of(direction)));
    return false;
  }
  const std::vector<std::string> missing = missing_parts(axis);
  const bool sync_is_hidden = axis.back_porch_includes_sync && axis.back_porch.given() && !axis.sync.given();
  if (!lacks_total(axis) && missing.size() != 2 && !sync_is_hidden) return true;
  findings.error("missing-figure", place,
                 fmt::format("{} lacks {}, which the other values do not settle", name_of(direction),
                             sync_is_hidden ? "sync" : join(missing, " and ")),
                 "give front_porch, sync and back_porch, or two of them with total or blanking; for a DE-only panel "
                 "give total or blanking alone");
  return false;
}

// The parts as the datasheet prefers them; one that it leaves out is as small as it can be.
Axis first_guess(const AxisSheet& sheet) {
  Axis axis{.active = static_cast<int>(sheet.active.preferred()),
            .front_porch = static_cast<int>(sheet.front_porch.preferred()),
            .sync = std::max(static_cast<int>(sheet.sync.preferred()), 1),
            .back_porch = static_cast<int>(sheet.back_porch.preferred()),
            .polarity = sheet.polarity};
  if (sheet.back_porch_includes_sync && sheet.back_porch.given()) {
    if (!sheet.sync.typ && axis.sync >= axis.back_porch) {
      axis.sync = static_cast<int>(std::max<std::int64_t>(sheet.sync.min.value_or(1), 1));
    }
    axis.back_porch -= axis.sync;
  }
  return axis;
}

// For an axis whose blanking has no room: says which values contradict each other.
void report_contradiction(const Datasheet& sheet, const AxisSheet& axis, Direction direction, const Axis& guess,
                          const AxisRoom& room, Findings& findings) {
  const auto stated = [&](AxisPart part) { return room_of(axis.figure(part), Freedom::open_figures, {0, kMostCount}); };
  const auto part_text = [&](AxisPart part, Interval range) {
    return fmt::format("{} {}", name_of(part), span_text(range));
  };
  const std::string parts =
      fmt::format("{} + {} + {}", part_text(AxisPart::front_porch, room.front_porch),
                  part_text(AxisPart::sync, room.sync), part_text(AxisPart::back_porch, room.back_porch));
  const bool blanking_is_at_fault = axis.blanking.given() && room.parts.within(stated(AxisPart::blanking)).empty();
  const Field field{direction, blanking_is_at_fault || !axis.total.given() ? AxisPart::blanking : AxisPart::total};
  std::string sum = fmt::format("{} make {}", parts, span_text(room.parts));
  std::string help;
  if (field.part == AxisPart::total) {
    const bool parts_agree = !room.parts.plus(guess.active).within(stated(AxisPart::total)).empty();
    sum = fmt::format("active {} + {} make {}", guess.active,
                      parts_agree ? part_text(AxisPart::blanking, stated(AxisPart::blanking)) : parts,
                      span_text((parts_agree ? stated(AxisPart::blanking) : room.parts).plus(guess.active)));
  }
  if (!axis.back_porch_includes_sync && axis.figure(field.part).typ == value_of(guess, field.part) - guess.sync &&
      missing_parts(axis).empty()) {
    help = "the difference is the sync: if the datasheet's back porch counts it, add back_porch_includes_sync: true";
  }
  if (help.empty() && sheet.interface == Interface::lvds_dual && direction == Direction::horizontal)
    help = kOneChannelHelp;
  findings.error("total-mismatch", sheet.place_of(field),
                 fmt::format("{} is {}, but {}", name_of(field), span_text(stated(field.part)), sum), help);
}

int preferred_blanking(const AxisSheet& sheet, const Axis& guess) {
  if (missing_parts(sheet).empty()) return guess.blanking();
  return static_cast<int>(sheet.blanking.given() ? sheet.blanking.preferred() : sheet.total.preferred() - guess.active);
}

std::optional<Axis> complete_axis(const Datasheet& sheet, const AxisSheet& axis, Direction direction,
                                  Findings& findings) {
  if (is_faulty(axis) || !is_sufficient(axis, direction, sheet.place(axis.at), findings)) return std::nullopt;
  const Axis guess = first_guess(axis);
  AxisRoom room = room_of(axis, direction, guess, Freedom::open_figures, true);
  if (room.blanking.empty()) room = room_of(axis, direction, guess, Freedom::open_figures, false);
  if (room.back_porch.empty()) {
    findings.error("total-mismatch", sheet.place_of({direction, AxisPart::back_porch}),
                   fmt::format("{} back porch is {} with the sync included, but the sync alone is {}",
                               name_of(direction), axis.back_porch.preferred(), guess.sync));
    return std::nullopt;
  }
  if (room.blanking.empty()) {
    report_contradiction(sheet, axis, direction, guess, room, findings);
    return missing_parts(axis).empty() ? std::optional(guess) : std::nullopt;
  }
  const auto blanking =
      static_cast<int>(room.blanking.nearest(preferred_blanking(axis, guess) / room.step * room.step));
  return with_blanking(axis, direction, guess, Freedom::open_figures, blanking);
}

// The total of `direction` that the typical rates imply, given the other axis where that is known.
std::optional<double> implied_total(const Datasheet& sheet, Direction direction, const std::optional<Axis>& other) {
  const auto rate = [](const Figure& figure) { return static_cast<double>(figure.typ.value_or(0)); };
  const double clock = rate(sheet.pixel_clock_hz);
  const double line = rate(sheet.line_rate_hz);
  const double frame = rate(sheet.refresh_millihertz) / 1000;
  if (direction == Direction::horizontal && clock > 0 && line > 0) return clock / line;
  if (direction == Direction::vertical && line > 0 && frame > 0) return line / frame;
  if (clock > 0 && frame > 0 && other) return clock / frame / other->total();
  return std::nullopt;
}

std::optional<Axis> complete_from_rates(const Datasheet& sheet, Direction direction, const std::optional<Axis>& other,
                                        Findings& findings) {
  AxisSheet axis = sheet.axis(direction);
  if (const auto total = implied_total(sheet, direction, other); total && *total < kMostCount && !is_faulty(axis)) {
    axis.total.typ = std::llround(*total / axis.step) * axis.step;
    findings.note("figure-derived", sheet.place(axis.at),
                  fmt::format("{} total is not given; the rates make it {:.2f}, taken as {}", name_of(direction),
                              *total, *axis.total.typ));
  }
  return complete_axis(sheet, axis, direction, findings);
}

// A typical value of any rate comes before a range.
std::int64_t preferred_clock_hz(const Datasheet& sheet, const Timing& timing) {
  const Figure& clock = sheet.pixel_clock_hz;
  const Figure& refresh = sheet.refresh_millihertz;
  if (clock.typ) return *clock.typ;
  std::int64_t hz = clock.preferred();
  if (refresh.typ || (refresh.given() && !sheet.line_rate_hz.typ)) {
    hz = divide_rounded(refresh.preferred() * timing.frame_pixels(), 1000);
  } else if (sheet.line_rate_hz.given()) {
    hz = sheet.line_rate_hz.preferred() * timing.horizontal.total();
  }
  return std::clamp(hz, clock.min.value_or(0), clock.max.value_or(std::max(hz, clock.min.value_or(0))));
}

bool has_rate(const Datasheet& sheet, Findings& findings) {
  const std::array rates = {&sheet.pixel_clock_hz, &sheet.refresh_millihertz, &sheet.line_rate_hz};
  if (std::any_of(rates.begin(), rates.end(), [](const Figure* rate) { return rate->faulty; })) return false;
  if (std::any_of(rates.begin(), rates.end(), [](const Figure* rate) { return rate->given(); })) return true;
  findings.error("missing-figure", sheet.place({1, 1}), "the file gives neither pixel_clock nor refresh",
                 "add one, such as 'pixel_clock: 23.76 MHz' or 'refresh: 60 Hz'");
  return false;
}

}  // namespace

bool lacks_total(const AxisSheet& sheet) {
  return !sheet.total.given() && !sheet.blanking.given() && !missing_parts(sheet).empty();
}

std::optional<Timing> complete(const Datasheet& sheet, Findings& findings) {
  std::optional<Axis> horizontal;
  std::optional<Axis> vertical;
  const bool derive_horizontal = lacks_total(sheet.horizontal);
  const bool derive_vertical = lacks_total(sheet.vertical);
  if (!derive_horizontal) horizontal = complete_axis(sheet, sheet.horizontal, Direction::horizontal, findings);
  if (!derive_vertical) vertical = complete_axis(sheet, sheet.vertical, Direction::vertical, findings);
  if (derive_horizontal) horizontal = complete_from_rates(sheet, Direction::horizontal, vertical, findings);
  if (derive_vertical) vertical = complete_from_rates(sheet, Direction::vertical, horizontal, findings);
  if (!has_rate(sheet, findings) || !horizontal || !vertical) return std::nullopt;

  Timing timing{0, *horizontal, *vertical};
  const std::int64_t hz = preferred_clock_hz(sheet, timing);
  if (hz < 1000 || hz > kMostClockHz) {
    findings.error("bad-value", sheet.place_of_clock(),
                   fmt::format("the pixel clock comes to {} Hz; it must be from 1 kHz to 100 GHz", hz));
    return std::nullopt;
  }
  timing.pixel_clock_khz = static_cast<int>(divide_rounded(hz, 1000));
  if (hz % 1000 != 0 && !sheet.pixel_clock_hz.is_open()) {
    findings.note("clock-rounded", sheet.place_of_clock(),
                  fmt::format("the pixel clock of {} MHz is rounded to {}, as clocks are kept in kHz",
                              decimal_text(hz, 6), mhz_text(timing.pixel_clock_khz)));
  }
  return timing;
}

}  // namespace dtdgen
