// A number as a datasheet gives it.
#pragma once

#include <cstdint>
#include <optional>

#include "support/finding.hpp"

namespace dtdgen {

// One row of a datasheet's timing table. A plain number is a `typ` alone.
struct Figure {
  std::optional<std::int64_t> min = {};
  std::optional<std::int64_t> typ = {};
  std::optional<std::int64_t> max = {};
  Position at = {};
  bool faulty = false;  // it was written, but wrongly; that has been reported, so nothing more is said about it

  [[nodiscard]] bool given() const { return min || typ || max; }
  // A range without a typical value, which leaves the choice to the solver.
  [[nodiscard]] bool is_open() const { return given() && !typ; }
  // The typical value, else the middle of the range, else its one bound. For a figure that is given.
  [[nodiscard]] std::int64_t preferred() const;
};

}  // namespace dtdgen
