#include "formats/datasheet/columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <span>

namespace dtdgen {
namespace {

using CellWords = std::span<const CellWord>;
using ColumnRoles = std::vector<std::size_t>;  // of a row's numbers, in their order

// A line as its name, the run of its numbers and dashes, and what follows them.
struct RowParts {
  CellWords name;
  CellWords values;
  CellWords rest;

  [[nodiscard]] std::size_t numbers() const {
    return static_cast<std::size_t>(std::ranges::count_if(values, is_cell_number));
  }
  [[nodiscard]] bool has_unit() const { return !rest.empty() && is_unit_word(rest[0]); }
};

std::string joined_words(CellWords words) {
  std::string text;
  for (const CellWord& word : words) text += (text.empty() ? "" : " ") + word.text;
  return text;
}

std::string not_a_number(const CellWord& word) {
  return fmt::format("has {} where a number should be", quote(word.text));
}

std::string without_columns(std::size_t numbers) {
  return fmt::format("has {} numbers, and does not show which is the min, the typ or the max", numbers);
}

// Numbers without a name. "1 line period 1344" starts with a number too, but that is part of its name.
bool is_nameless(const RowParts& parts) {
  if (parts.numbers() == 0) return false;
  if (parts.rest.empty() || (parts.has_unit() && parts.numbers() > 1)) return true;
  return parts.has_unit() && std::ranges::none_of(parts.rest.subspan(1), is_cell_text);
}

// The values are the longest run of numbers and dashes that follows a name.
RowParts parts_of(CellWords words) {
  auto next = std::ranges::find_if(words, is_cell_text);
  const RowParts leading{.values = {words.begin(), next}, .rest = {next, words.end()}};
  if (is_nameless(leading)) return leading;
  RowParts best{.name = words};
  while (next != words.end()) {
    const auto start = std::find_if_not(next, words.end(), is_cell_text);
    next = std::find_if(start, words.end(), is_cell_text);
    const RowParts parts{{words.begin(), start}, {start, next}, {next, words.end()}};
    if (parts.numbers() > 0 && parts.values.size() > best.values.size()) best = parts;
  }
  return best;
}

// Of "39.7 ns (25.175 MHz)" and "25.4 us 640 clocks", the second value is the exact one.
RowParts past_rounded_time(const RowParts& parts) {
  const auto is_time = [](const CellWord& word) { return has_phrase(spaced_words(word.text), "ns|us|ms"); };
  if (parts.numbers() != 1 || parts.rest.size() < 3 || !is_time(parts.rest[0])) return parts;
  const RowParts second{parts.name, parts.rest.subspan(1, 1), parts.rest.subspan(2)};
  return second.numbers() == 1 && second.has_unit() && !is_time(second.rest[0]) ? second : parts;
}

// Of each number, the column at the least `distance`. Empty unless every one is clearly nearest to a column of its own.
template <typename Distance>
ColumnRoles nearest_columns(CellWords values, const TableHeader& header, int most, Distance distance) {
  ColumnRoles roles;
  for (const CellWord& word : values) {
    if (!is_cell_number(word)) continue;
    std::vector<std::pair<int, std::size_t>> options;
    options.reserve(header.columns.size());
    for (const TableColumn& column : header.columns)
      options.emplace_back(std::abs(distance(word, column.heading)), column.role);
    std::sort(options.begin(), options.end());
    const auto [least, role] = options[0];
    const bool is_clear = least <= most && (options.size() == 1 || 3 * least < options[1].first);
    if (!is_clear || std::count(roles.begin(), roles.end(), role) > 0) return {};
    roles.push_back(role);
  }
  return roles;
}

// How many cells a row has slipped to the right, as its unit shows. A cell that is merged with the one above it is
// often left out of a converted table, and all the row's other cells then move to the left.
std::optional<int> slip_of(const RowParts& parts, const TableHeader& header) {
  if (!parts.has_unit() || header.unit_cell <= header.columns.back().heading.cell) return std::nullopt;
  const int cell = parts.rest[0].cell;
  const bool is_alone = cell != parts.values.back().cell && (parts.rest.size() == 1 || parts.rest[1].cell != cell);
  if (!is_alone) return std::nullopt;
  return cell - header.unit_cell.value_or(0);
}

ColumnRoles roles_by_cells(const RowParts& parts, const TableHeader& header) {
  const auto slip = slip_of(parts, header);
  if (!slip) return {};
  // A single cell between the name and the unit is one that spans the columns.
  const bool spans = !parts.name.empty() && parts.rest[0].cell - parts.name.back().cell <= std::ssize(header.columns);
  if (spans) return {};
  return nearest_columns(parts.values, header, 0,
                         [&](const CellWord& a, const CellWord& b) { return a.cell - *slip - b.cell; });
}

bool stands_under_headings(const CellLine& line, const TableHeader& header) {
  return line.is_laid_out && header.is_laid_out && line.delimiter == 0;
}

// Empty where the row does not show which column each number is in.
ColumnRoles roles_of(const RowParts& parts, const CellLine& line, const TableHeader& header) {
  ColumnRoles order;
  order.reserve(header.columns.size());
  for (const TableColumn& column : header.columns) order.push_back(column.role);
  if (order.empty()) order = {kMinColumn, kTypColumn, kMaxColumn};
  if (parts.numbers() == order.size()) return order;

  // The dash of a row without a symbol.
  CellWords values = parts.values;
  while (!parts.rest.empty() && values.size() > order.size() && !is_cell_number(values[0])) values = values.subspan(1);
  ColumnRoles roles;
  if (line.delimiter != 0 && line.delimiter == header.delimiter) roles = roles_by_cells(parts, header);
  if (!roles.empty()) return roles;
  if (values.size() == order.size()) {
    for (std::size_t i = 0; i < order.size(); ++i) {
      if (is_cell_number(values[i])) roles.push_back(order[i]);
    }
  } else if (stands_under_headings(line, header)) {
    constexpr int kFarthest = 16;
    roles = nearest_columns(values, header, kFarthest,
                            [](const CellWord& a, const CellWord& b) { return a.middle() - b.middle(); });
  }
  // A single number is in a cell across the columns, or else is a bound, which the panel takes too.
  return roles.empty() && parts.numbers() == 1 ? ColumnRoles{kTypColumn} : roles;
}

// Whether the row has as many cells as its header, and no sign that they have slipped.
bool has_cells_in_place(const RowParts& parts, const CellLine& line, const TableHeader& header) {
  const auto share_cell = [](const TableColumn& a, const TableColumn& b) { return a.heading.cell == b.heading.cell; };
  if (line.delimiter == 0 || line.delimiter != header.delimiter || line.last_cell != header.last_cell ||
      std::ranges::adjacent_find(header.columns, share_cell) != header.columns.end())
    return false;
  if (const auto slip = slip_of(parts, header)) return *slip == 0;
  const auto is_stray = [&](const CellWord& word) {
    const bool is_of_name = !parts.name.empty() && parts.name.back().cell == word.cell;
    const bool is_value = is_cell_number(word) || parts.values.size() == header.columns.size();
    return is_value && !is_of_name && header.column_in(word.cell) == nullptr && !header.is_remark(word.cell);
  };
  return std::ranges::none_of(parts.values, is_stray);
}

CellPlaces places_of(const RowParts& parts, const CellLine& line, const TableHeader& header, bool is_in_place) {
  if (line.delimiter == 0 || line.delimiter != header.delimiter || parts.values.empty()) return CellPlaces::sure;
  if (!is_in_place) return line.last_cell == header.last_cell ? CellPlaces::slipped : CellPlaces::sure;
  const bool is_full = parts.values.size() >= header.columns.size();
  const bool name_is_next_to_values =
      !parts.name.empty() && parts.name.back().cell + 1 == header.columns.front().heading.cell;
  return is_full || name_is_next_to_values || slip_of(parts, header) ? CellPlaces::sure : CellPlaces::unsure;
}

// The header's cells may be in any order.
TableRow row_by_cells(const CellLine& line, const TableHeader& header) {
  TableRow row;
  std::string odd;  // about a word in a column of numbers
  for (const CellWord& word : line.words) {
    if (word.kind == CellWord::Kind::empty) continue;
    const TableColumn* column = header.column_in(word.cell);
    const bool is_unit = column != nullptr ? is_unit_word(word) : word.cell == header.unit_cell;
    if (header.is_remark(word.cell)) {
      row.remark += " " + word.text;
    } else if (column != nullptr && is_cell_number(word) && row.values.at(column->role).empty()) {
      row.values.at(column->role) = word.text;
    } else if (is_unit) {
      if (row.unit.empty()) row.unit = word.text;
    } else {
      if (column != nullptr) odd = not_a_number(word);
      row.name += (row.name.empty() ? "" : " ") + word.text;
    }
  }
  if (row.has_numbers() || odd.find_first_of("0123456789#") != std::string::npos) row.fault = odd;
  return row;
}

// A row without numbers is a heading, unless it has a range in one word, as "1~40".
TableRow row_without_numbers(CellWords words) {
  const auto is_range = [](const CellWord& word) {
    return word.text[0] >= '0' && word.text[0] <= '9' && word.text.find_first_of("~-") != std::string::npos;
  };
  const auto range = std::find_if(words.begin() + 1, words.end(), is_range);
  return {.name = joined_words(words), .fault = range == words.end() ? "" : not_a_number(*range)};
}

TableRow row_by_order(const RowParts& parts, const CellLine& line, const TableHeader& header) {
  if (parts.values.empty()) return row_without_numbers(line.words);
  TableRow row{.name = joined_words(parts.name), .remark = joined_words(parts.rest)};
  if (!parts.rest.empty()) row.unit = parts.rest[0].text;
  // As in "16 2l0 354".
  const bool is_cut_short = parts.rest.size() > 1 && is_cell_number(parts.rest[1]) && parts.values.size() < 3 &&
                            !parts.has_unit() && !has_phrase(spaced_words(row.unit), "note|notes");
  const ColumnRoles roles = roles_of(parts, line, header);
  if (is_cut_short) {
    row.fault = not_a_number(parts.rest[0]);
  } else if (roles.empty()) {
    row.fault = without_columns(parts.numbers());
  } else {
    auto role = roles.begin();
    for (const CellWord& word : parts.values) {
      if (is_cell_number(word)) row.values.at(*role++) = word.text;
    }
  }
  return row;
}

// AUO leaves a maximum to a note, by a letter: "20 56 A TLine".
void empty_letter_cells(std::vector<CellWord>& words) {
  for (std::size_t i = 1; i + 1 < words.size(); ++i) {
    if ((words[i].text == "A" || words[i].text == "B") && is_cell_number(words[i - 1]) && is_unit_word(words[i + 1]))
      words[i].kind = CellWord::Kind::empty;
  }
}

// "52 MHz 65 MHz 71 MHz" becomes "52 65 71 MHz".
void drop_repeated_units(std::vector<CellWord>& words) {
  for (auto word = words.begin() + 1; word != words.end();) {
    const auto next = std::find_if(word + 1, words.end(), is_cell_text);
    const bool is_repeated = is_cell_number(*(word - 1)) && next != words.end() && is_cell_number(*(next - 1)) &&
                             next->text == word->text && is_unit_word(*word);
    word = is_repeated ? words.erase(word) : word + 1;
  }
}

bool may_be_note_mark(const CellWord& word) {
  return word.is_bracketed && word.text.size() == 1;
}

// Whether a word of a laid-out line stands to the left or to the right of all the columns of numbers.
bool is_outside_columns(const CellWord& word, const TableHeader& header) {
  if (header.columns.size() < 2) return false;
  const int first = header.columns.front().heading.middle();
  const int last = header.columns.back().heading.middle();
  const int reach = (last - first) / (2 * static_cast<int>(header.columns.size() - 1));
  return word.middle() < first - reach || word.middle() > last + reach;
}

// "(1)" in the column of symbols or of remarks points to a note.
void drop_note_marks(CellLine& line, const TableHeader& header) {
  const auto is_plain_number = [](const CellWord& word) { return is_cell_number(word) && !may_be_note_mark(word); };
  if (!stands_under_headings(line, header) || std::ranges::none_of(line.words, is_plain_number)) return;
  std::erase_if(line.words,
                [&](const CellWord& word) { return may_be_note_mark(word) && is_outside_columns(word, header); });
}

// Without a layout, nothing shows what the "(1)" of "th (1) 1344 1400" is.
bool starts_with_unclear_mark(const RowParts& parts) {
  const auto is_unbracketed = [](const CellWord& word) { return is_cell_number(word) && !word.is_bracketed; };
  return !parts.values.empty() && may_be_note_mark(parts.values[0]) &&
         std::ranges::any_of(parts.values, is_unbracketed);
}

}  // namespace

std::string TableRow::single_number() const {
  if (std::ranges::count(values, "") != 2) return {};
  return values[kMinColumn] + values[kTypColumn] + values[kMaxColumn];
}

void forget_columns(TableRow& row) {
  const auto numbers = row.values.size() - static_cast<std::size_t>(std::ranges::count(row.values, ""));
  if (numbers == 1) row.values = {"", row.single_number(), ""};
  if (numbers == 2) row.fault = without_columns(numbers);
}

TableRow row_of_line(CellLine line, const TableHeader& header) {
  drop_note_marks(line, header);
  empty_letter_cells(line.words);
  drop_repeated_units(line.words);
  const RowParts parts = parts_of(line.words);
  const bool is_in_place = has_cells_in_place(parts, line, header);
  TableRow row = is_in_place ? row_by_cells(line, header) : row_by_order(past_rounded_time(parts), line, header);
  row.places = places_of(parts, line, header, is_in_place);
  row.at = line.words[0].at;
  row.is_laid_out = line.is_laid_out && line.delimiter == 0;
  if (!is_in_place && !stands_under_headings(line, header) && starts_with_unclear_mark(parts))
    row.fault = fmt::format("has '({})', which may be a value or the number of a note", parts.values[0].text);
  if (header.repeats && row.has_numbers())
    row.fault = "is under a header with the columns of several modes, or of two tables";
  return row;
}

}  // namespace dtdgen
