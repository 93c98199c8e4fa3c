#include "formats/datasheet/cells.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <span>

#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr std::size_t kLongestRow = 1000;  // in bytes; a longer line is prose or data
constexpr std::size_t kTypical = 1;
constexpr std::array<std::string_view, 3> kColumnNames = {"min|minimum", "typ|typical|type|nom|nominal", "max|maximum"};

struct TableColumn {
  std::size_t role;  // 0 for min, 1 for typ, 2 for max
  CellWord heading;
};

struct TableHeader {
  std::vector<TableColumn> columns;
  char delimiter = 0;
  int last_cell = 0;
  int unit_cell = -1;
  std::vector<int> remark_cells = {};
  bool is_laid_out = false;
  bool repeats = false;    // it has columns for several modes side by side
  bool has_modes = false;  // and they are not headed min, typ and max
};

// Whether a header has modes in the place of min, typ and max: "1024x600 1024x768", "50 Hz 60 Hz", "VGA SVGA".
bool names_modes(const CellLine& line) {
  const auto count = [&](auto test) {
    return std::ranges::count_if(line.words, [&](const CellWord& word) { return test(spaced_words(word.text)); });
  };
  const auto count_of = [&](std::string_view phrases) {
    return count([&](const std::string& plain) { return has_phrase(plain, phrases); });
  };
  const auto is_size = [](const std::string& plain) {
    const std::size_t sign = plain.find('x');
    return sign != std::string::npos && is_digit_at(plain, sign - 1) && is_digit_at(plain, sign + 1);
  };
  return count_of("symbol|symbols|unit|units") > 0 &&
         (count(is_size) > 1 || count_of("hz") > 1 || count_of("qvga|vga|wvga|svga|wsvga|xga|wxga|sxga|uxga") > 1);
}

// Empty for a line that is no header.
TableHeader header_of(const CellLine& line) {
  TableHeader header{.delimiter = line.delimiter, .last_cell = line.last_cell, .is_laid_out = line.is_laid_out};
  if (names_modes(line)) return {.columns = {{kTypical, line.words[0]}}, .repeats = true, .has_modes = true};
  std::size_t others = 0;
  for (const CellWord& word : line.words) {
    const std::string plain = spaced_words(word.text);
    const auto name = std::find_if(kColumnNames.begin(), kColumnNames.end(),
                                   [&](std::string_view names) { return has_phrase(plain, names); });
    if (is_cell_number(word) && word.text.size() > 1) return {};
    if (has_phrase(plain, "unit|units")) header.unit_cell = word.cell;
    if (has_phrase(plain, "note|notes|remark|remarks|condition|conditions|comment|comments|no"))
      header.remark_cells.push_back(word.cell);
    // "Type" is a common misspelling, but only after a "Min".
    if (name == kColumnNames.end() || (plain == " type " && header.columns.size() != 1)) {
      ++others;
      continue;
    }
    const auto role = static_cast<std::size_t>(name - kColumnNames.begin());
    header.repeats |= std::any_of(header.columns.begin(), header.columns.end(),
                                  [&](const TableColumn& column) { return column.role == role; });
    header.columns.push_back({role, word});
  }
  if (header.columns.size() != 1) return header;
  // One such word may also be prose, or part of a row: "Front porch (typ.) 2".
  constexpr std::size_t kMostOtherHeadings = 6;
  const bool is_bracketed = header.columns[0].heading.text.find_first_of("([") == 0;
  const bool is_row = is_bracketed || !std::ranges::all_of(line.words, is_cell_text);
  return is_row || others > kMostOtherHeadings ? TableHeader{} : header;
}

// A header may be printed over several lines.
void continue_header(TableHeader& header, const TableHeader& more) {
  header.repeats |= more.repeats;
  for (const TableColumn& column : more.columns) {
    const auto is_same = [&](const TableColumn& other) { return other.role == column.role; };
    if (std::none_of(header.columns.begin(), header.columns.end(), is_same)) header.columns.push_back(column);
  }
}

// The longest run of numbers and empty cells that follows a name.
std::span<const CellWord> values_in(std::span<const CellWord> words) {
  std::span<const CellWord> best;
  for (auto next = std::find_if(words.begin(), words.end(), is_cell_text); next != words.end();) {
    const auto start = std::find_if_not(next, words.end(), is_cell_text);
    next = std::find_if(start, words.end(), is_cell_text);
    if (std::any_of(start, next, is_cell_number) && next - start > std::ssize(best)) best = {start, next};
  }
  return best;
}

using ColumnRoles = std::vector<std::size_t>;  // of a row's numbers, in their order

// Of each number, the column at the least `distance`. Empty unless every one is clearly nearest to a column of its own.
template <typename Distance>
ColumnRoles nearest_columns(std::span<const CellWord> values, const TableHeader& header, int most, Distance distance) {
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

// Empty where the row does not show which column each number is in.
ColumnRoles roles_of(std::span<const CellWord> values, bool has_unit, const CellLine& line, const TableHeader& header) {
  ColumnRoles order;
  order.reserve(kColumnNames.size());
  for (const TableColumn& column : header.columns) order.push_back(column.role);
  if (order.empty()) order = {0, 1, 2};
  const auto numbers = static_cast<std::size_t>(std::count_if(values.begin(), values.end(), is_cell_number));
  if (numbers == order.size()) return order;

  ColumnRoles roles;
  if (line.delimiter != 0 && line.delimiter == header.delimiter) {
    roles = nearest_columns(values, header, 0, [](const CellWord& a, const CellWord& b) { return a.cell - b.cell; });
    if (!roles.empty()) return roles;
  }
  // The dash of a row without a symbol.
  while (has_unit && values.size() > order.size() && !is_cell_number(values[0])) values = values.subspan(1);
  if (values.size() == order.size()) {
    for (std::size_t i = 0; i < order.size(); ++i) {
      if (is_cell_number(values[i])) roles.push_back(order[i]);
    }
  } else if (line.is_laid_out && header.is_laid_out && line.delimiter == 0) {
    constexpr int kFarthest = 16;
    roles = nearest_columns(values, header, kFarthest,
                            [](const CellWord& a, const CellWord& b) { return a.middle() - b.middle(); });
  }
  // A cell across the columns, or else a bound, which the panel takes too.
  return roles.empty() && numbers == 1 ? ColumnRoles{kTypical} : roles;
}

constexpr std::string_view kCellUnits =
    "hz|khz|mhz|ns|us|ms|h|th|tc|dclk|clk|tclk|tclock|clock|clocks|tline|line|lines|pixel|pixels";

bool is_unit_word(const CellWord& word) {
  return has_phrase(spaced_words(word.text), kCellUnits);
}

std::string not_a_number(const CellWord& word) {
  return fmt::format("has {} where a number should be", quote(word.text));
}

// For a row with the cells of its header, which may be in any order.
void read_delimited_row(const CellLine& line, const TableHeader& header, TableRow& row) {
  std::string odd;  // about a word in a column of numbers
  for (const CellWord& word : line.words) {
    const auto column = std::find_if(header.columns.begin(), header.columns.end(),
                                     [&](const TableColumn& each) { return each.heading.cell == word.cell; });
    const bool is_value = column != header.columns.end();
    if (word.kind == CellWord::Kind::empty) continue;
    if (std::count(header.remark_cells.begin(), header.remark_cells.end(), word.cell) > 0) {
      row.remark += " " + word.text;
      continue;
    }
    if (is_value && is_cell_number(word) && row.values.at(column->role).empty()) {
      row.values.at(column->role) = word.text;
    } else if (is_value ? is_unit_word(word) : word.cell == header.unit_cell) {
      if (row.unit.empty()) row.unit = word.text;
    } else {
      if (is_value) odd = not_a_number(word);
      row.name += (row.name.empty() ? "" : " ") + word.text;
    }
  }
  if (row.has_numbers() || odd.find_first_of("0123456789#") != std::string::npos) row.fault = odd;
}

void read_plain_row(const CellLine& line, const TableHeader& header, TableRow& row) {
  const std::span<const CellWord> values = values_in(line.words);
  const std::size_t start =
      values.empty() ? line.words.size() : static_cast<std::size_t>(values.data() - line.words.data());
  for (const CellWord& word : std::span(line.words).first(start)) row.name += (row.name.empty() ? "" : " ") + word.text;
  const auto is_span = [](const CellWord& word) {  // "1~40"
    return word.text[0] >= '0' && word.text[0] <= '9' && word.text.find_first_of("~-") != std::string::npos;
  };
  if (values.empty()) {
    const auto span = std::find_if(line.words.begin() + 1, line.words.end(), is_span);
    if (span != line.words.end()) row.fault = not_a_number(*span);
    return;
  }
  const auto rest = std::span(line.words).subspan(start + values.size());
  if (!rest.empty()) row.unit = rest[0].text;
  for (const CellWord& word : rest) row.remark += " " + word.text;
  const bool is_cut_short = rest.size() > 1 && is_cell_number(rest[1]) && values.size() < 3 && !is_unit_word(rest[0]) &&
                            !has_phrase(spaced_words(row.unit), "note|notes");

  const ColumnRoles roles = roles_of(values, !row.unit.empty(), line, header);
  if (is_cut_short) {
    row.fault = not_a_number(rest[0]);
  } else if (roles.empty()) {
    row.fault = fmt::format("has {} numbers, and does not show which is the min, the typ or the max",
                            std::count_if(values.begin(), values.end(), is_cell_number));
  } else {
    auto role = roles.begin();
    for (const CellWord& word : values) {
      if (is_cell_number(word)) row.values.at(*role++) = word.text;
    }
  }
}

// AUO leaves a maximum to a note, by a letter: "20 56 A TLine".
void empty_letter_cells(std::vector<CellWord>& words) {
  for (std::size_t i = 1; i + 1 < words.size(); ++i) {
    if ((words[i].text == "A" || words[i].text == "B") && is_cell_number(words[i - 1]) && is_unit_word(words[i + 1]))
      words[i].kind = CellWord::Kind::empty;
  }
}

TableRow row_of_line(CellLine line, const TableHeader& header, int table) {
  empty_letter_cells(line.words);
  TableRow row{.at = line.words[0].at, .table = table};
  const auto shares_cell = [](const TableColumn& a, const TableColumn& b) { return a.heading.cell == b.heading.cell; };
  const bool has_cells =
      line.delimiter != 0 && line.delimiter == header.delimiter && line.last_cell == header.last_cell &&
      std::adjacent_find(header.columns.begin(), header.columns.end(), shares_cell) == header.columns.end();
  (has_cells ? read_delimited_row : read_plain_row)(line, header, row);
  if (header.repeats && row.has_numbers()) row.fault = "is under a header with the columns of several modes";
  return row;
}

// Whether `line` holds more cells of the row that has `words` so far.
bool continues_row(const std::vector<CellWord>& words, const CellLine& line) {
  if (std::none_of(words.begin(), words.end(), is_cell_number) || !is_cell_text(line.words[0])) return true;
  return !is_cell_text(words.back()) && is_unit_word(line.words[0]) && line.words.size() == 1;
}

// A figure may be given in several units, a line each, with its name on the first alone. Where a PDF's layout is kept,
// the name stands in the middle instead, and does not show which lines are its own.
void carry_name(std::vector<CellWord>& named, CellLine& line) {
  const auto first = std::ranges::find_if(line.words, is_cell_text);
  if (std::none_of(line.words.begin(), first, is_cell_number)) {
    named = line.words;
    return;
  }
  constexpr std::ptrdiff_t kLongestName = 8;  // in words
  if (first == line.words.end() || !is_unit_word(*first) || std::any_of(first + 1, line.words.end(), is_cell_text) ||
      (line.delimiter == 0 && line.is_laid_out))
    return;
  const auto name_end =
      std::find_if_not(named.begin(), named.begin() + std::min(std::ssize(named), kLongestName + 1), is_cell_text);
  if (name_end - named.begin() > kLongestName || std::ranges::count(named, first->text, &CellWord::text) > 0) return;
  std::vector<CellWord> name(named.begin(), name_end);
  for (CellWord& word : name) word.at = line.words[0].at;
  line.words.insert(line.words.begin(), name.begin(), name.end());
}

}  // namespace

std::vector<TableRow> table_rows(std::string_view text, RowBreaks breaks) {
  std::vector<TableRow> rows;
  TableHeader header;
  CellLine open;
  std::vector<CellWord> named;  // the last line that starts with a name
  int table = 0;
  int number = 0;
  bool follows_header = false;
  const auto close_row = [&] {
    if (!open.words.empty()) rows.push_back(row_of_line(open, header, table));
    open = {};
  };
  for (const std::string_view written : split(text, '\n')) {
    const CellLine line = cell_line_of(written.size() > kLongestRow ? "" : written, ++number);
    if (line.words.empty()) continue;
    const TableHeader found = header_of(line);
    if (!found.columns.empty()) {
      close_row();
      named.clear();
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
      if (breaks == RowBreaks::lines) carry_name(named, open);
    }
    follows_header = !found.columns.empty();
  }
  close_row();
  return rows;
}

}  // namespace dtdgen
