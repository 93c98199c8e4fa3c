#include "timing/solver.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "support/number.hpp"

namespace dtdgen {
namespace {

// What a relative change costs. Keeping the refresh matters most, and a line is changed before a frame.
constexpr double kRefreshWeight = 4;
constexpr double kVerticalWeight = 1.1;
// These bound the search on ranges far wider than any datasheet's.
constexpr std::int64_t kMostFreeClocks = 4000;
constexpr std::int64_t kMostVerticalTotals = 4000;
constexpr std::int64_t kMostKhz = kMostClockHz / 1000;
constexpr double kNoLimit = 1e18;

struct Band {
  double low = 0;
  double high = kNoLimit;
};

struct Problem {
  std::vector<int> clocks_khz;  // nearest to the start first
  Interval horizontal_total;
  int horizontal_step = 1;
  Interval vertical_total;
  Band refresh_hz;
  Band line_rate_hz;
  double wanted_refresh_hz = 0;
};

struct Choice {
  int clock_khz = 0;
  std::int64_t horizontal_total = 0;
  std::int64_t vertical_total = 0;
  double cost = std::numeric_limits<double>::infinity();
};

// A rate's bounds. One that is not given lies as far from the typical value as the cross-check allows.
Band band_of(const Figure& figure, double units_per_hz) {
  const auto hz = [&](std::int64_t value) { return static_cast<double>(value) / units_per_hz; };
  Band band;
  if (figure.typ) band = {hz(*figure.typ) * (1 - kMostRateError), hz(*figure.typ) * (1 + kMostRateError)};
  if (figure.min) band.low = hz(*figure.min);
  if (figure.max) band.high = hz(*figure.max);
  return band;
}

// The divisors d for which `rate / d` lies in `band`.
Interval divisors_for(Band rate, Band band) {
  constexpr double kSlack = 1e-9;  // a quotient that is exactly on a bound is within it
  const auto bounded = [](double value) { return static_cast<std::int64_t>(std::min(value, 1e9)); };
  return {bounded(std::ceil(rate.low / band.high - kSlack)),
          band.low > 0 ? bounded(std::floor(rate.high / band.low + kSlack)) : bounded(kNoLimit)};
}

// The clocks that the datasheet allows, in kHz.
Interval clock_room(const Figure& clock, Freedom freedom, bool has_port) {
  const Interval hz = room_of(clock, freedom, {1000, kMostClockHz});
  if (hz.low != hz.high) return {(hz.low + 999) / 1000, hz.high / 1000};
  const std::int64_t khz = divide_rounded(hz.low, 1000);
  // No PLL hits one given clock, so a clock without a range counts as met within the drivers' tolerance.
  const bool is_lenient = has_port && !clock.min && !clock.max;
  const auto slack = is_lenient ? static_cast<std::int64_t>(static_cast<double>(khz) * kMostClockError) : 0;
  return {khz - slack, khz + slack};
}

std::vector<int> candidate_clocks(const Datasheet& sheet, int start_khz, const std::optional<Port>& port,
                                  Freedom freedom, bool is_cautious) {
  if (sheet.pixel_clock_hz.typ && freedom == Freedom::open_figures) {
    return {port ? real_clock(*port, start_khz).clock_khz : start_khz};
  }
  const Interval room = clock_room(sheet.pixel_clock_hz, freedom, port && port->pll->has_divisors());
  std::vector<int> clocks;
  if (port && port->pll->has_divisors()) {
    const Interval allowed =
        room.within(port->pll->clock_khz).within({port->platform->driver.least_clock_khz, kMostKhz});
    for (const Divisors& divisors : clocks_within(port->clocks, allowed)) {
      if (!is_cautious || emgd_clock_khz(*port, divisors.clock_khz) == divisors.clock_khz)
        clocks.push_back(divisors.clock_khz);
    }
  } else {
    Interval near = room.within({start_khz / 4, std::int64_t{start_khz} * 4});
    if (port) near = near.within(port->pll->clock_khz);
    const std::int64_t step = 10 * (1 + (near.high - near.low) / (10 * kMostFreeClocks));
    for (std::int64_t khz = (near.low + 9) / 10 * 10; khz <= near.high; khz += step) {
      clocks.push_back(static_cast<int>(khz));
    }
    const bool is_allowed = !port || port->pll->clock_khz.contains(start_khz);
    if (clocks.empty() || (!sheet.pixel_clock_hz.is_open() && is_allowed)) clocks.push_back(start_khz);
  }
  std::stable_sort(clocks.begin(), clocks.end(),
                   [&](int a, int b) { return std::abs(a - start_khz) < std::abs(b - start_khz); });
  return clocks;
}

Interval total_room(const Datasheet& sheet, Direction direction, const Timing& start, const std::optional<Port>& port,
                    Freedom freedom, bool is_cautious) {
  const AxisSheet& axis = sheet.axis(direction);
  const Axis& first = axis_in(start, direction);
  const bool has_all_parts = axis.front_porch.given() && axis.sync.given() && axis.back_porch.given();
  if (!has_all_parts && !axis.total.given() && !axis.blanking.given()) return {first.total(), first.total()};
  Interval total = room_of(axis, direction, first, freedom, is_cautious).blanking.plus(first.active);
  if (port)
    total.high = std::min(total.high, std::max<std::int64_t>(port->platform->pipe.counts(direction).total, total.low));
  if (port && is_cautious && !total.empty())
    total.low = total.nearest(first.active + port->driver.least_blanking(direction));
  return total;
}

double change(double value, double start) {
  return std::abs(value - start) / start;
}

// For one clock and one vertical total the cost is least at the starting line length or next to the one that gives
// the wanted refresh, so only those are tried.
void try_frame(const Problem& problem, const Timing& start, Choice frame, Interval lines, Choice& best) {
  const double hz_per_line = frame.clock_khz * 1000.0 / static_cast<double>(frame.vertical_total);
  lines = lines.within(divisors_for({hz_per_line, hz_per_line}, problem.refresh_hz));
  const int step = problem.horizontal_step;
  lines = lines.in_steps(step);
  if (lines.empty()) return;
  const auto exact = static_cast<std::int64_t>(std::min(hz_per_line / problem.wanted_refresh_hz, 1e9));
  for (const std::int64_t wish : {std::int64_t{start.horizontal.total()}, exact, exact + step}) {
    Choice choice = frame;
    choice.horizontal_total = lines.nearest(wish / step * step);
    const auto total = static_cast<double>(choice.horizontal_total);
    choice.cost += change(total, start.horizontal.total()) +
                   kRefreshWeight * change(hz_per_line / total, problem.wanted_refresh_hz);
    if (choice.cost < best.cost) best = choice;
  }
}

std::optional<Choice> search(const Problem& problem, const Timing& start) {
  Choice best;
  for (const int clock_khz : problem.clocks_khz) {
    const double clock_cost = change(clock_khz, start.pixel_clock_khz);
    if (clock_cost >= best.cost) break;
    const double hz = clock_khz * 1000.0;
    const Interval lines = problem.horizontal_total.within(divisors_for({hz, hz}, problem.line_rate_hz));
    if (lines.empty()) continue;
    const Band line_rates{hz / static_cast<double>(lines.high), hz / static_cast<double>(lines.low)};
    const Interval frames = problem.vertical_total.within(divisors_for(line_rates, problem.refresh_hz));
    if (frames.empty()) continue;
    const std::int64_t nearest = frames.nearest(start.vertical.total());
    for (const std::int64_t step : {1, -1}) {
      for (auto total = nearest; frames.contains(total) && std::abs(total - nearest) < kMostVerticalTotals;
           total += step) {
        const double cost = clock_cost + kVerticalWeight * change(static_cast<double>(total), start.vertical.total());
        if (cost >= best.cost) break;
        try_frame(problem, start, {clock_khz, 0, total, cost}, lines, best);
      }
    }
  }
  if (best.clock_khz == 0) return std::nullopt;
  return best;
}

void report_no_clock(const Datasheet& sheet, const Timing& start, const Port& port, Freedom freedom,
                     Findings& findings) {
  const Interval room = clock_room(sheet.pixel_clock_hz, freedom, true);
  const bool has_range = sheet.pixel_clock_hz.min || sheet.pixel_clock_hz.max;
  const Interval limits = port.pll->clock_khz.within({port.platform->driver.least_clock_khz, kMostKhz});
  findings.error(
      "no-solution", sheet.place_of_clock(),
      fmt::format("pixel_clock is in the way: {} makes no clock {}; its nearest is {}", port.platform->name,
                  has_range ? fmt::format("from {} to {}", mhz_text(room.low), mhz_text(room.high))
                            : fmt::format("within 0.46 % of {}", mhz_text(start.pixel_clock_khz)),
                  mhz_text(nearest_clock(clocks_within(port.clocks, limits), start.pixel_clock_khz).clock_khz)),
      has_range ? "" : "give the datasheet's min and max for pixel_clock, so that it may move");
}

// Finds the constraint in the way by solving without it.
void report_no_rate(const Datasheet& sheet, const Timing& start, Problem problem, Findings& findings) {
  const Band refresh = std::exchange(problem.refresh_hz, {});
  auto choice = search(problem, start);
  const bool is_refresh = choice.has_value();
  const Band band = is_refresh ? refresh : std::exchange(problem.line_rate_hz, {});
  if (!is_refresh) choice = search(problem, start);

  const double scale = is_refresh ? 1 : 1000;
  const char* unit = is_refresh ? "Hz" : "kHz";
  const Choice nearest =
      choice.value_or(Choice{start.pixel_clock_khz, start.horizontal.total(), start.vertical.total()});
  const auto pixels = nearest.horizontal_total * (is_refresh ? nearest.vertical_total : 1);
  const std::string wanted = band.high < kNoLimit
                                 ? fmt::format("{:.3f} to {:.3f} {}", band.low / scale, band.high / scale, unit)
                                 : fmt::format("{:.3f} {} or more", band.low / scale, unit);
  findings.error(
      "no-solution", sheet.place((is_refresh ? sheet.refresh_millihertz : sheet.line_rate_hz).at),
      fmt::format("{} is in the way: no allowed clock and totals give {}; without that limit the choice "
                  "would be {} on {}x{}, which gives {:.3f} {}",
                  is_refresh ? "refresh" : "line_rate", wanted, mhz_text(nearest.clock_khz), nearest.horizontal_total,
                  nearest.vertical_total, nearest.clock_khz * 1000.0 / static_cast<double>(pixels) / scale, unit),
      "only a value with a min or a max may move");
}

}  // namespace

double wanted_refresh_hz(const Datasheet& sheet, const Timing& start) {
  const Figure& refresh = sheet.refresh_millihertz;
  if (refresh.typ) return static_cast<double>(*refresh.typ) / 1000;
  const Band band = band_of(refresh, 1000);
  return std::clamp(refresh_hz(start), band.low, band.high);
}

std::optional<Timing> solve(const Datasheet& sheet, const Timing& start, const std::optional<Port>& port,
                            Freedom freedom, Findings& findings) {
  Problem problem{.refresh_hz = band_of(sheet.refresh_millihertz, 1000),
                  .line_rate_hz = band_of(sheet.line_rate_hz, 1),
                  .wanted_refresh_hz = wanted_refresh_hz(sheet, start)};
  // First only what a DTD holds and the platform's drivers take, then whatever the chip can do.
  for (const bool is_cautious : {true, false}) {
    problem.clocks_khz = candidate_clocks(sheet, start.pixel_clock_khz, port, freedom, is_cautious);
    problem.horizontal_total = total_room(sheet, Direction::horizontal, start, port, freedom, is_cautious);
    problem.horizontal_step =
        room_of(sheet.horizontal, Direction::horizontal, start.horizontal, freedom, is_cautious).step;
    problem.vertical_total = total_room(sheet, Direction::vertical, start, port, freedom, is_cautious);
    const auto choice = search(problem, start);
    if (!choice) continue;
    const auto fitted = [&](Direction direction, std::int64_t total) {
      const Axis& axis = axis_in(start, direction);
      if (total == axis.total() && sheet.axis(direction).step == 1) return axis;
      return with_blanking(sheet.axis(direction), direction, axis, freedom, static_cast<int>(total) - axis.active);
    };
    const bool clock_is_fixed = sheet.pixel_clock_hz.typ && freedom == Freedom::open_figures;
    return Timing{clock_is_fixed ? start.pixel_clock_khz : choice->clock_khz,
                  fitted(Direction::horizontal, choice->horizontal_total),
                  fitted(Direction::vertical, choice->vertical_total)};
  }
  if (problem.clocks_khz.empty() && port) {
    report_no_clock(sheet, start, *port, freedom, findings);
  } else {
    report_no_rate(sheet, start, problem, findings);
  }
  return std::nullopt;
}

}  // namespace dtdgen
