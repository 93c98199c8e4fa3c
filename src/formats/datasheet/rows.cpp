#include "formats/datasheet/rows.hpp"

#include <algorithm>
#include <set>

#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr std::size_t kLongestRow = 1000;  // in bytes; a longer line is prose or data

// Whether `line` holds more cells of the row that has `words` so far.
bool continues_row(const std::vector<CellWord>& words, const CellLine& line) {
  if (std::none_of(words.begin(), words.end(), is_cell_number) || !is_cell_text(line.words[0])) return true;
  return !is_cell_text(words.back()) && is_unit_word(line.words[0]) && line.words.size() == 1;
}

// Once a row of a table has slipped, the place of a cell alone no longer shows its column.
void distrust_slipped_tables(std::vector<TableRow>& rows) {
  std::set<int> slipped;
  for (const TableRow& row : rows) {
    if (row.places == CellPlaces::slipped) slipped.insert(row.table);
  }
  for (TableRow& row : rows) {
    if (row.places == CellPlaces::unsure && slipped.contains(row.table)) forget_columns(row);
  }
}

}  // namespace

std::vector<TableRow> table_rows(std::string_view text, RowBreaks breaks) {
  std::vector<TableRow> rows;
  TableHeader header;
  CellLine open;
  int table = 0;
  int number = 0;
  bool follows_header = false;
  const auto close_row = [&] {
    if (open.words.empty()) return;
    rows.push_back(row_of_line(open, header));
    rows.back().table = table;
    open = {};
  };
  for (const std::string_view written : split(text, '\n')) {
    const CellLine line = cell_line_of(written.size() > kLongestRow ? "" : written, ++number);
    if (line.words.empty()) continue;
    const TableHeader found = header_of(line);
    if (!found.columns.empty()) {
      close_row();
      if (follows_header && !header.has_modes) {
        continue_header(header, found);
      } else {
        header = found;
        ++table;
      }
    } else if (breaks == RowBreaks::names && open.words.size() < kLongestRow && continues_row(open.words, line)) {
      open.words.insert(open.words.end(), line.words.begin(), line.words.end());
    } else {
      close_row();
      open = breaks == RowBreaks::names ? CellLine{line.words} : line;
    }
    follows_header = !found.columns.empty();
  }
  close_row();
  distrust_slipped_tables(rows);
  return rows;
}

}  // namespace dtdgen
