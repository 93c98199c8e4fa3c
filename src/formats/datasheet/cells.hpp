// A table's text as rows: a name, then numbers, then a unit. It may be pasted from a PDF, with or without its layout,
// or be CSV, TSV or Markdown. Nothing here knows what a row means.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "formats/datasheet/words.hpp"

namespace dtdgen {

struct TableRow {
  Position at;
  int table = 0;     // counts the headers above it
  std::string name;  // with its symbol, as it is written
  std::string unit;  // the word after the numbers
  // Min, typ and max as they are written, each empty where the cell is. A heading has none.
  std::array<std::string, 3> values;
  std::string remark;  // what follows the numbers
  std::string fault;   // why its numbers could not be given their columns

  [[nodiscard]] bool has_numbers() const { return !fault.empty() || values != decltype(values){}; }
};

enum class RowBreaks {
  lines,  // a row is a line
  names,  // each cell is a line, as some PDF viewers copy them, and a row ends where the next name starts
};

std::vector<TableRow> table_rows(std::string_view text, RowBreaks breaks);

}  // namespace dtdgen
