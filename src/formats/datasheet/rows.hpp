// A text as rows of tables. It may be pasted from a PDF, with or without its layout, or be CSV, TSV or Markdown.
#pragma once

#include <string_view>
#include <vector>

#include "formats/datasheet/columns.hpp"

namespace dtdgen {

enum class RowBreaks {
  lines,  // a row is a line
  names,  // each cell is a line, as some PDF viewers copy them, and a row ends where the next name starts
};

// Every line that has words and is no header is in one of them, prose too.
std::vector<TableRow> table_rows(std::string_view text, RowBreaks breaks);

}  // namespace dtdgen
