// The clocks that a PLL can make: clock = reference x feedback x M / (N + n_offset) / (P1 x P2).
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "timing/interval.hpp"

namespace dtdgen {

struct Pll {
  std::int64_t reference_hz = 0;
  int feedback = 1;
  Interval n = {1, 1};
  int n_offset = 0;
  Interval m = {};
  // Where m1 is not {0, 0}, M is made of two counters: M = 5 (M1 + 2) + M2 + 2, with M2 < M1.
  Interval m1 = {};
  Interval m2 = {};
  Interval p1 = {};
  bool p1_is_power_of_two = false;
  int p2 = 1;
  Interval vco_khz = {};
  Interval clock_khz;  // what the port is specified for; the divisors reach further

  // An eDP or DSI port has no divisors to choose among: it is taken to carry any clock within `clock_khz`.
  [[nodiscard]] constexpr bool has_divisors() const { return reference_hz != 0; }
};

struct Divisors {
  int n = 0;
  int m = 0;
  int m1 = 0;  // both 0 where M is one counter
  int m2 = 0;
  int p1 = 0;
  int p2 = 0;
  int clock_khz = 0;  // rounded to the nearest
};

// Every clock of `pll`, once each, ascending. Of the divisors that make one clock, the smallest N is kept.
std::vector<Divisors> list_clocks(const Pll& pll);

// The part of such a list that lies within `range_khz`.
std::span<const Divisors> clocks_within(std::span<const Divisors> clocks, Interval range_khz);

// The member of a list that is not empty which lies nearest to `wanted_khz`; the lower on a tie.
const Divisors& nearest_clock(std::span<const Divisors> clocks, std::int64_t wanted_khz);

// "N 3, M 97 (M1 16, M2 5), P1 7, P2 14"
std::string name_of(const Divisors& divisors);

}  // namespace dtdgen
