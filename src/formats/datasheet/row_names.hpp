// What a row of a datasheet's timing table means, by its name, its symbol and its unit.
#pragma once

#include <optional>
#include <vector>

#include "formats/datasheet/columns.hpp"
#include "timing/datasheet.hpp"

namespace dtdgen {

struct RowMeaning {
  enum class Kind { count, clock, clock_period, line_rate, refresh, polarity } kind = Kind::count;
  std::optional<Direction> direction = {};  // of a count or a polarity; empty where only a heading can tell
  AxisPart part = AxisPart::active;
  bool may_be_sync = false;    // an active size under a name that some makers use for the sync
  bool includes_sync = false;  // a back porch whose name says so
  int power = 0;               // of ten, of a rate's unit in Hz or a period's in seconds
  Polarity polarity = Polarity::negative;

  // Whether both are rows for the same value, such as the vertical total.
  [[nodiscard]] bool is_same_value(const RowMeaning& other) const;
};

// Empty for a row that is no value of a timing, or is not in a unit that a panel file has.
std::optional<RowMeaning> meaning_of(const TableRow& row);

// Those that a row states: as its subject, or in the remark of a sync's width. `meaning` is its meaning_of().
std::vector<RowMeaning> polarities_of(const TableRow& row, const std::optional<RowMeaning>& meaning);

// The axis whose counts are in the row's unit: clocks or pixels, or lines.
std::optional<Direction> counted_direction(const TableRow& row);

// The axis that a heading or a row names in words.
std::optional<Direction> named_direction(const TableRow& row);

}  // namespace dtdgen
