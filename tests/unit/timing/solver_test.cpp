#include "timing/solver.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <random>

#include "timing/complete.hpp"

using namespace dtdgen;

namespace {

// The measure of docs/clocks.md.
double distance(const Timing& timing, const Timing& start, double wanted_hz) {
  const auto change = [](double value, double from) { return std::abs(value / from - 1); };
  return 4 * change(refresh_hz(timing), wanted_hz) + change(timing.pixel_clock_khz, start.pixel_clock_khz) +
         change(timing.horizontal.total(), start.horizontal.total()) +
         1.1 * change(timing.vertical.total(), start.vertical.total());
}

bool is_within(double value, const Figure& figure) {
  return value >= static_cast<double>(figure.min.value()) - 1e-6 &&
         value <= static_cast<double>(figure.max.value()) + 1e-6;
}

bool is_allowed(const Datasheet& sheet, const Timing& timing) {
  return is_within(timing.pixel_clock_khz * 1000.0, sheet.pixel_clock_hz) &&
         is_within(refresh_hz(timing) * 1000, sheet.refresh_millihertz) &&
         is_within(line_rate_khz(timing) * 1000, sheet.line_rate_hz) &&
         is_within(timing.horizontal.back_porch, sheet.horizontal.back_porch) &&
         is_within(timing.vertical.front_porch, sheet.vertical.front_porch);
}

std::optional<double> least_distance(const Datasheet& sheet, const Timing& start, const Port& port) {
  std::optional<double> least;
  for (const Divisors& divisors : clocks_within(port.clocks, {19750, 40000})) {
    Timing timing = with_clock(start, divisors.clock_khz);
    for (timing.horizontal.back_porch = 10; timing.horizontal.back_porch <= 70; ++timing.horizontal.back_porch) {
      for (timing.vertical.front_porch = 2; timing.vertical.front_porch <= 22; ++timing.vertical.front_porch) {
        if (is_allowed(sheet, timing)) least = std::min(least.value_or(1e9), distance(timing, start, 60));
      }
    }
  }
  return least;
}

}  // namespace

TEST_CASE("the solver finds what trying every combination finds") {
  std::mt19937 random(2);
  const auto between = [&](int least, int most) {
    return std::int64_t{std::uniform_int_distribution(least, most)(random)};
  };
  const Port port = port_for(*find_platform("e6xx"), {}, 27000);
  int solved_count = 0;
  constexpr int kRounds = 60;
  for (int round = 0; round < kRounds; ++round) {
    Datasheet sheet = datasheet_of({static_cast<int>(between(25500, 29000)), {480, 24, 10, 40}, {800, 12, 4, 11}});
    const std::int64_t hz = sheet.pixel_clock_hz.typ.value();
    sheet.pixel_clock_hz = {hz - 1000 * between(1, 1500), hz, hz + 1000 * between(1, 1500)};
    sheet.refresh_millihertz = {60000 - between(0, 900), 60000, 60000 + between(0, 900)};
    sheet.line_rate_hz = {between(46000, 49900), {}, between(49900, 53000)};
    sheet.horizontal.back_porch = {40 - between(0, 30), 40, 40 + between(0, 30)};
    sheet.vertical.front_porch = {12 - between(0, 10), 12, 12 + between(0, 10)};

    Findings findings;
    const Timing start = complete(sheet, findings).value();
    const auto solved = solve(sheet, start, port, Freedom::whole_ranges, findings);
    const auto least = least_distance(sheet, start, port);
    REQUIRE(solved.has_value() == least.has_value());
    REQUIRE(findings.has_errors() == !least);
    if (!solved) continue;
    ++solved_count;
    CHECK(is_allowed(sheet, *solved));
    CHECK(distance(*solved, start, 60) == doctest::Approx(least.value()).epsilon(1e-9));
  }
  CHECK((solved_count > 10 && solved_count < kRounds));
}
