// What a row of a datasheet's timing table means, by its name, its symbol and its unit.
#pragma once

#include <optional>
#include <vector>

#include "formats/datasheet/cells.hpp"
#include "timing/datasheet.hpp"

namespace dtdgen {

struct RowMeaning {
  enum class Kind { count, clock, clock_period, line_rate, refresh, polarity } kind = Kind::count;
  std::optional<Direction> direction = {};  // of a count or a polarity; empty where only a heading can tell
  AxisPart part = AxisPart::active;
  // Makers use some names for two things. The other rows have to settle whether it is this instead.
  std::optional<AxisPart> other_part = {};
  bool includes_sync = false;  // a back porch whose name says so
  int power = 0;               // of ten, of a rate's unit in Hz or a period's in seconds
  Polarity polarity = Polarity::negative;
};

// Empty for a row that is no figure of a timing, or is not in a unit that a panel file has.
std::optional<RowMeaning> meaning_of(const TableRow& row);

// Those that a row states: as its subject, or in the remark of a sync's width. `figure` is its meaning_of().
std::vector<RowMeaning> polarities_of(const TableRow& row, const std::optional<RowMeaning>& figure);

// The axis that a heading or a row names in words.
std::optional<Direction> named_direction(const TableRow& row);

}  // namespace dtdgen
