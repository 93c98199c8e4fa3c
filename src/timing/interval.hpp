// A closed range of integers.
#pragma once

#include <algorithm>
#include <cstdint>

namespace dtdgen {

struct Interval {
  std::int64_t low = 0;
  std::int64_t high = 0;

  [[nodiscard]] constexpr bool empty() const { return low > high; }
  [[nodiscard]] constexpr bool contains(std::int64_t value) const { return value >= low && value <= high; }
  // The member nearest to `value`, of an interval that is not empty.
  [[nodiscard]] constexpr std::int64_t nearest(std::int64_t value) const { return std::clamp(value, low, high); }
  [[nodiscard]] constexpr Interval within(Interval other) const {
    return {std::max(low, other.low), std::min(high, other.high)};
  }
  // From its first multiple of `step` to its last. For bounds that are not negative.
  [[nodiscard]] constexpr Interval in_steps(std::int64_t step) const {
    return {(low + step - 1) / step * step, high / step * step};
  }
  [[nodiscard]] constexpr Interval plus(Interval other) const { return {low + other.low, high + other.high}; }
  [[nodiscard]] constexpr Interval plus(std::int64_t offset) const { return {low + offset, high + offset}; }
};

}  // namespace dtdgen
