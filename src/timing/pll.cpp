#include "timing/pll.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "support/number.hpp"

namespace dtdgen {
namespace {

// Sets m1 and m2 where the PLL has them. False where no pair gives this M.
bool split_m(const Pll& pll, Divisors& divisors) {
  if (pll.m1.high == 0) return true;
  for (auto m1 = pll.m1.high; m1 >= pll.m1.low; --m1) {
    const auto m2 = divisors.m - 5 * (m1 + 2) - 2;
    if (!pll.m2.contains(m2) || m2 >= m1) continue;
    divisors.m1 = static_cast<int>(m1);
    divisors.m2 = static_cast<int>(m2);
    return true;
  }
  return false;
}

auto first_not_below(std::span<const Divisors> clocks, std::int64_t khz) {
  return std::partition_point(clocks.begin(), clocks.end(), [&](const Divisors& d) { return d.clock_khz < khz; });
}

}  // namespace

std::vector<Divisors> list_clocks(const Pll& pll) {
  std::vector<Divisors> clocks;
  for (auto n = pll.n.low; n <= pll.n.high; ++n) {
    for (auto m = pll.m.low; m <= pll.m.high; ++m) {
      const std::int64_t numerator = pll.reference_hz * pll.feedback * m;
      const std::int64_t denominator = (n + pll.n_offset) * 1000;
      Divisors divisors{.n = static_cast<int>(n), .m = static_cast<int>(m), .p2 = pll.p2};
      if (!pll.vco_khz.contains(divide_rounded(numerator, denominator)) || !split_m(pll, divisors)) continue;
      for (auto p1 = pll.p1.low; p1 <= pll.p1.high; ++p1) {
        if (pll.p1_is_power_of_two && !std::has_single_bit(static_cast<std::uint64_t>(p1))) continue;
        divisors.p1 = static_cast<int>(p1);
        divisors.clock_khz = static_cast<int>(divide_rounded(numerator, denominator * p1 * pll.p2));
        clocks.push_back(divisors);
      }
    }
  }
  std::stable_sort(clocks.begin(), clocks.end(),
                   [](const Divisors& a, const Divisors& b) { return a.clock_khz < b.clock_khz; });
  const auto same_clock = [](const Divisors& a, const Divisors& b) { return a.clock_khz == b.clock_khz; };
  clocks.erase(std::unique(clocks.begin(), clocks.end(), same_clock), clocks.end());
  return clocks;
}

std::span<const Divisors> clocks_within(std::span<const Divisors> clocks, Interval range_khz) {
  if (range_khz.empty()) return {};
  return {first_not_below(clocks, range_khz.low), first_not_below(clocks, range_khz.high + 1)};
}

const Divisors& nearest_clock(std::span<const Divisors> clocks, std::int64_t wanted_khz) {
  const auto above = first_not_below(clocks, wanted_khz);
  if (above == clocks.begin()) return *above;
  const auto below = above - 1;
  return above == clocks.end() || wanted_khz - below->clock_khz <= above->clock_khz - wanted_khz ? *below : *above;
}

std::string name_of(const Divisors& divisors) {
  const std::string counters = divisors.m1 == 0 ? "" : fmt::format(" (M1 {}, M2 {})", divisors.m1, divisors.m2);
  return fmt::format("N {}, M {}{}, P1 {}, P2 {}", divisors.n, divisors.m, counters, divisors.p1, divisors.p2);
}

}  // namespace dtdgen
