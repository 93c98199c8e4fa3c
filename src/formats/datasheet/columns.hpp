// One row of a table: which of its numbers is the min, the typ and the max. Nothing here knows what a row means.
#pragma once

#include <array>
#include <string>

#include "formats/datasheet/header.hpp"

namespace dtdgen {

// What a row with delimiters shows of its cells' places.
enum class CellPlaces {
  sure,     // its unit or its values show them; or it has no delimiters
  slipped,  // the same, and they are not under their headings
  unsure,   // nothing shows them, so they were taken as they stand
};

struct TableRow {
  Position at;
  int table = 0;     // counts the headers above it
  std::string name;  // with its symbol, as it is written; empty on a line of numbers alone
  std::string unit;  // the word after the numbers
  // Min, typ and max as they are written, each empty where the cell is. A heading has none.
  std::array<std::string, 3> values;
  std::string remark;        // what follows the numbers
  std::string fault;         // why its numbers could not be given their columns
  bool is_laid_out = false;  // it stands as on the PDF's page, where a name is centred beside its lines
  CellPlaces places = CellPlaces::sure;

  [[nodiscard]] bool has_numbers() const { return !fault.empty() || values != decltype(values){}; }
  // Its number, in whichever column, if it has just one; else empty.
  [[nodiscard]] std::string single_number() const;
};

// For a line that has words. `header` is the last one above it, and may have no columns.
TableRow row_of_line(CellLine line, const TableHeader& header);

// For a row whose numbers' columns are not known after all. A single one is the typical value; two are a fault.
void forget_columns(TableRow& row);

}  // namespace dtdgen
