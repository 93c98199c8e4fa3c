// The rows of a text that give figures, and which of them belong to one timing.
#pragma once

#include <string>
#include <vector>

#include "formats/datasheet/row_names.hpp"

namespace dtdgen {

struct KnownRow {
  const TableRow* row;
  RowMeaning meaning;  // a count always has its direction

  [[nodiscard]] bool is(Direction direction, AxisPart part) const;
  [[nodiscard]] std::string figure_name() const;  // "vertical front porch", "pixel clock"
  [[nodiscard]] bool contradicts(const KnownRow& other) const;
};

using KnownRows = std::vector<KnownRow>;

// How many of them are counts of pixels or lines.
std::size_t counts_in(const KnownRows& rows);

// A whole datasheet names figures in its prose and its other tables too. Only those count that stand close to others.
KnownRows known_rows(const std::vector<TableRow>& rows);

// A timing may be spread over several tables, such as one for each axis. One that gives a figure anew starts another.
std::vector<KnownRows> timings_in(const KnownRows& known);

}  // namespace dtdgen
