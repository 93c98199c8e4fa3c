// The rows of a text that give values of a timing, and which of them belong to one timing.
#pragma once

#include <string>
#include <vector>

#include "formats/datasheet/row_names.hpp"

namespace dtdgen {

struct KnownRow {
  const TableRow* row;
  RowMeaning meaning;  // a count always has its direction
  int cluster = 0;     // rows that stand close together have the same

  [[nodiscard]] bool is(RowMeaning::Kind kind) const { return meaning.kind == kind; }
  [[nodiscard]] bool is(Direction direction, AxisPart part) const;
  [[nodiscard]] std::string value_name() const;  // "vertical front porch", "pixel clock"
  [[nodiscard]] bool contradicts(const KnownRow& other) const;
};

using KnownRows = std::vector<KnownRow>;

// Null if there is none.
const KnownRow* find_row(const KnownRows& rows, Direction direction, AxisPart part);
const KnownRow* find_row(const KnownRows& rows, RowMeaning::Kind kind);
// How many of them are counts of pixels or lines.
std::size_t counts_in(const KnownRows& rows);
bool has_size(const KnownRows& rows);

// Each row that has a meaning, in the order of the text.
KnownRows known_rows(const std::vector<TableRow>& rows);

// A whole datasheet names values in its prose and its other tables too, so only clusters of counts are taken. A timing
// may be spread over several tables, such as one for each axis. A table that gives a value again starts another timing.
std::vector<KnownRows> timings_in(const KnownRows& known);

}  // namespace dtdgen
