// Rows that a PDF's text has on several lines.
#pragma once

#include <vector>

#include "formats/datasheet/columns.hpp"

namespace dtdgen {

// Gives each line of numbers alone the name above or below it, where only one of them can be its own. Joins a min, a
// typ and a max that stand one under the other.
void join_split_rows(std::vector<TableRow>& rows);

}  // namespace dtdgen
