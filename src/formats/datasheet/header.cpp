#include "formats/datasheet/header.hpp"

#include <algorithm>
#include <array>

#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr std::array<std::string_view, 3> kColumnNames = {"min|minimum", "typ|typical|type|nom|nominal", "max|maximum"};

// Whether a header has modes in the place of min, typ and max: "1024x600 1024x768", "50 Hz 60 Hz", "Mode A Mode B".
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
         (count(is_size) > 1 || count_of("hz") > 1 || count_of("mode|mode1|mode2|case|option") > 1 ||
          count_of("qvga|vga|wvga|svga|wsvga|xga|wxga|sxga|uxga") > 1);
}

bool has_column(const TableHeader& header, std::size_t role) {
  return std::ranges::count(header.columns, role, &TableColumn::role) > 0;
}

}  // namespace

const TableColumn* TableHeader::column_in(int cell) const {
  const auto found = std::ranges::find_if(columns, [&](const TableColumn& each) { return each.heading.cell == cell; });
  return found == columns.end() ? nullptr : &*found;
}

bool TableHeader::is_remark(int cell) const {
  return std::ranges::count(remark_cells, cell) > 0;
}

TableHeader header_of(const CellLine& line) {
  TableHeader header{.delimiter = line.delimiter, .last_cell = line.last_cell, .is_laid_out = line.is_laid_out};
  if (names_modes(line)) return {.columns = {{kTypColumn, line.words[0]}}, .repeats = true, .has_modes = true};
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
    header.repeats |= has_column(header, role);
    header.columns.push_back({role, word});
  }
  if (header.columns.size() != 1) return header;
  // One such word may also be prose, or part of a row: "Front porch (typ.) 2".
  constexpr std::size_t kMostOtherHeadings = 6;
  const bool is_bracketed = header.columns[0].heading.text.find_first_of("([") == 0;
  const bool is_row = is_bracketed || !std::ranges::all_of(line.words, is_cell_text);
  return is_row || others > kMostOtherHeadings ? TableHeader{} : header;
}

void continue_header(TableHeader& header, const TableHeader& more) {
  header.repeats |= more.repeats;
  for (const TableColumn& column : more.columns) {
    if (!has_column(header, column.role)) header.columns.push_back(column);
  }
}

}  // namespace dtdgen
