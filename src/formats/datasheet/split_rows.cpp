#include "formats/datasheet/split_rows.hpp"

#include <algorithm>
#include <optional>

#include "formats/datasheet/row_names.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr std::size_t kMostUnits = 3;     // in which one value is given, a line each
constexpr std::size_t kRowsOfTable = 12;  // to each side of a row, within which a value is given only once
constexpr std::size_t kRowsOfStack = 3;   // from a typ to its min or max; a name or a unit may stand between them

using RowMeanings = std::vector<std::optional<RowMeaning>>;  // one for each row

// The label of a group of rows is centred beside them, and so may land on any of their lines, or on one of its own.
bool has_only_label(const TableRow& row) {
  const std::string words = spaced_words(row.name);
  const auto is_label = [](std::string_view word) {
    return has_phrase(spaced_words(word), "horizontal|vertical|section|de|enab|dena|one|frame");
  };
  return row.name.empty() || std::ranges::all_of(split(trim(words), ' '), is_label);
}

bool lacks_name(const TableRow& row) {
  const bool has_range = !row.values[kMinColumn].empty() || !row.values[kMaxColumn].empty();
  return row.has_numbers() && (!row.unit.empty() || has_range || !row.fault.empty()) && has_only_label(row) &&
         !meaning_of(row);
}

// The nearest row with a name, `step` rows at a time. Null at the end of the table.
const TableRow* named_neighbour(const std::vector<TableRow>& rows, std::size_t index, std::ptrdiff_t step) {
  auto at = static_cast<std::ptrdiff_t>(index);
  for (std::size_t tries = 0; tries < kMostUnits; ++tries) {
    at += step;
    if (at < 0 || at >= std::ssize(rows)) break;
    const TableRow& other = rows[static_cast<std::size_t>(at)];
    if (other.table != rows[index].table) break;
    if (!has_only_label(other)) return &other;
  }
  return nullptr;
}

TableRow with_name(TableRow row, const std::string& name) {
  row.name += (row.name.empty() ? "" : " ") + name;
  return row;
}

// What the row would be under the name of `neighbour`, if that is a value which the table does not give elsewhere.
std::optional<RowMeaning> meaning_under(const TableRow* neighbour, const std::vector<TableRow>& rows, std::size_t index,
                                        const RowMeanings& meanings) {
  if (neighbour == nullptr) return std::nullopt;
  // Without a unit, the numbers may be those of any other row.
  if (rows[index].unit.empty() && neighbour->has_numbers()) return std::nullopt;
  const auto meaning = meaning_of(with_name(rows[index], neighbour->name));
  if (!meaning) return std::nullopt;
  const std::size_t end = std::min(index + kRowsOfTable, rows.size());
  for (std::size_t other = index - std::min(index, kRowsOfTable); other < end; ++other) {
    const std::optional<RowMeaning>& given = meanings[other];
    if (given && rows[other].table == rows[index].table && given->is_same_value(*meaning)) return std::nullopt;
  }
  return meaning;
}

// Empty where no name fits, or two do.
std::string name_for(const std::vector<TableRow>& rows, std::size_t index, const RowMeanings& meanings) {
  const TableRow* above = named_neighbour(rows, index, -1);
  const TableRow* below = named_neighbour(rows, index, 1);
  // A long name is broken around its numbers: "Sync + back porch", the numbers, "+ front porch".
  if (above != nullptr && below != nullptr && !above->has_numbers() && !below->has_numbers() &&
      (above->name.ends_with('+') || below->name.starts_with('+'))) {
    return above->name + " " + below->name;
  }
  const auto under_above = meaning_under(above, rows, index, meanings);
  const auto under_below = meaning_under(below, rows, index, meanings);
  if (above == nullptr || !under_above) return below != nullptr && under_below ? below->name : "";
  // Text without a layout is in the order of reading, so a name comes before its numbers.
  const bool is_clear = !under_below || !rows[index].is_laid_out || under_above->is_same_value(*under_below);
  return is_clear ? above->name : "";
}

void name_rows(std::vector<TableRow>& rows) {
  std::vector<std::size_t> order;
  for (std::size_t index = 0; index < rows.size(); ++index) {
    if (lacks_name(rows[index])) order.push_back(index);
  }
  if (order.empty()) return;
  RowMeanings meanings(rows.size());
  std::ranges::transform(rows, meanings.begin(), meaning_of);
  // A row that gets its name may leave just one name for the row next to it, so go down the table and then up.
  std::vector<std::string> names(rows.size());
  for (int pass = 0; pass < 2; ++pass) {
    for (const std::size_t index : order) {
      if (!names[index].empty()) continue;
      names[index] = name_for(rows, index, meanings);
      if (!names[index].empty()) meanings[index] = meaning_of(with_name(rows[index], names[index]));
    }
    std::ranges::reverse(order);
  }
  for (const std::size_t index : order) {
    if (!names[index].empty()) rows[index] = with_name(rows[index], names[index]);
  }
}

// The one number of a row that is named just "Min." or just "Max.".
std::string stacked_value(const TableRow& row, std::string_view word) {
  return spaced_words(row.name) == word ? row.single_number() : "";
}

// Some tables give a pulse width as three lines, "Min. 1", "Typ. thpw 70" and "Max. 140", with its name beside them.
void join_stack(std::vector<TableRow>& rows, std::size_t first) {
  if (!rows[first].has_numbers()) return;
  const std::string min = stacked_value(rows[first], " min ");
  if (min.empty()) return;
  TableRow joined{.at = rows[first].at, .table = rows[first].table, .values = {min, "", ""}};
  for (std::size_t at = first + 1; at < std::min(first + 2 * kRowsOfStack, rows.size()); ++at) {
    const TableRow& row = rows[at];
    joined.values[kMaxColumn] = stacked_value(row, " max ");
    if (!joined.values[kMaxColumn].empty()) {
      for (std::size_t each = first; each <= at; ++each) rows[each] = {.at = rows[each].at, .table = row.table};
      rows[first] = joined;
      return;
    }
    const bool is_typ = has_phrase(spaced_words(row.name), "typ") && !row.single_number().empty();
    if (row.has_numbers() && !is_typ) return;
    if (is_typ) joined.values[kTypColumn] = row.single_number();
    joined.name += (joined.name.empty() ? "" : " ") + row.name;
  }
}

}  // namespace

void join_split_rows(std::vector<TableRow>& rows) {
  for (std::size_t first = 0; first < rows.size(); ++first) join_stack(rows, first);
  name_rows(rows);
}

}  // namespace dtdgen
