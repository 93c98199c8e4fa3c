// The header of a table: where its min, typ, max and unit stand.
#pragma once

#include <optional>
#include <vector>

#include "formats/datasheet/words.hpp"

namespace dtdgen {

// What a column holds. These are also the places in TableRow::values.
constexpr std::size_t kMinColumn = 0;
constexpr std::size_t kTypColumn = 1;
constexpr std::size_t kMaxColumn = 2;

struct TableColumn {
  std::size_t role;  // one of the three above
  CellWord heading;
};

struct TableHeader {
  std::vector<TableColumn> columns;  // those of numbers, from left to right
  char delimiter = 0;
  int last_cell = 0;
  std::optional<int> unit_cell = {};
  std::vector<int> remark_cells = {};
  bool is_laid_out = false;
  bool repeats = false;    // it has columns for several modes side by side
  bool has_modes = false;  // and they are not headed min, typ and max

  [[nodiscard]] const TableColumn* column_in(int cell) const;  // null for a cell that holds no value
  [[nodiscard]] bool is_remark(int cell) const;
};

// It has no columns if the line is no header.
TableHeader header_of(const CellLine& line);

// A header may be printed over several lines.
void continue_header(TableHeader& header, const TableHeader& more);

}  // namespace dtdgen
