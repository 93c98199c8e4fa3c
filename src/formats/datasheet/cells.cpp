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
constexpr std::string_view kDigits = "0123456789";
constexpr std::array<std::string_view, 3> kColumnNames = {"min|minimum", "typ|typical|type|nom|nominal", "max|maximum"};

struct CellWord {
  enum class Kind { text, number, empty } kind = Kind::text;
  std::string text;
  Position at;
  int cell = 0;  // counts the delimiters before it

  [[nodiscard]] int middle() const { return 2 * at.column + static_cast<int>(text.size()); }  // in half characters
};

struct CellLine {
  std::vector<CellWord> words;
  char delimiter = 0;
  bool is_laid_out = false;  // it has wide gaps, so its words stand under their headings
};

struct TableColumn {
  std::size_t role;  // 0 for min, 1 for typ, 2 for max
  CellWord heading;
};

struct TableHeader {
  std::vector<TableColumn> columns;
  char delimiter = 0;
  bool is_laid_out = false;
  bool repeats = false;  // it has columns for several modes side by side
};

// Each replacement is one character for one, so that columns stay.
std::string plain_row_text(std::string_view line) {
  std::string text(line);
  if (std::none_of(text.begin(), text.end(), [](char c) { return (c & 0x80) != 0; })) return text;
  for (const char* space : {"\u00a0", "\u2009", "\u202f", "\u3000"}) text = replace_all(text, space, " ");
  for (const char* dash : {"‐", "‑", "–", "—", "―", "−", "－", "─"}) text = replace_all(text, dash, "-");
  for (const char* micro : {"\u00b5", "\u03bc"}) text = replace_all(text, micro, "u");
  return replace_all(replace_all(text, "（", "("), "）", ")");
}

char delimiter_of(std::string_view line) {
  for (const char mark : {'\t', '|', ';'}) {
    if (line.find(mark) != std::string_view::npos) return mark;
  }
  // A decimal comma follows a digit; in CSV the first comma follows a name.
  const std::size_t comma = line.find(',');
  if (comma == std::string_view::npos) return 0;
  const bool has_several = line.find(',', comma + 1) != std::string_view::npos && line.find(' ') > comma;
  return comma == 0 || kDigits.find(line[comma - 1]) == std::string_view::npos || has_several ? ',' : 0;
}

// A dash, or what stands for a number that is not given: "TBD", "1080+A", "TV-TVD".
bool is_empty_cell(std::string_view word) {
  const std::string lower = to_lower(word);
  if (lower.find_first_not_of("-/") == std::string::npos || lower == "tbd" || lower == "n/a" || lower == "na")
    return true;
  const std::size_t sign = lower.find_first_of("+-");
  if (sign == std::string::npos || sign == 0 || sign + 1 == lower.size()) return false;
  return lower[sign] == '-' ? lower[0] == 't' && lower[sign + 1] == 't'
                            : lower.find_first_not_of(kDigits) == sign && lower[sign + 1] >= 'a';
}

void add_cell_word(std::string_view text, Position at, int cell, std::vector<CellWord>& words) {
  // A value in parentheses is a provisional one.
  std::string_view core = text.substr(std::min(text.find_first_not_of("(*"), text.size()));
  core = core.substr(0, core.find_last_not_of(")*,") + 1);
  const std::size_t digits = std::min(core.find_first_not_of("0123456789.,"), core.size());
  const std::string_view unit = core.substr(digits);
  if (!core.empty() && is_empty_cell(core)) {
    words.push_back({CellWord::Kind::empty, std::string(text), at, cell});
  } else if (digits > 0 && kDigits.find(core[0]) != std::string_view::npos &&
             (unit.empty() || has_phrase(" " + to_lower(unit) + " ", "hz|khz|mhz|ns|us|ms|clk|px"))) {
    words.push_back({CellWord::Kind::number, std::string(core.substr(0, digits)), at, cell});
    if (!unit.empty()) words.push_back({CellWord::Kind::text, std::string(unit), at, cell});
  } else {
    words.push_back({CellWord::Kind::text, std::string(text), at, cell});
  }
}

CellLine cell_line_of(std::string_view written, int number) {
  const std::string text = plain_row_text(written) + " ";
  CellLine line{.delimiter = delimiter_of(text), .is_laid_out = trim(text).find("  ") != std::string_view::npos};
  std::string word;
  Position at{number, 0};
  Position start;
  int cell = 0;
  bool is_quoted = false;
  for (const char c : text) {
    if ((c & 0xc0) != 0x80) ++at.column;
    const bool is_delimiter = c == line.delimiter && !is_quoted;
    if (c == '"') is_quoted = !is_quoted;
    if (!is_delimiter && std::string_view(" \t\f\":=").find(c) == std::string_view::npos) {
      if (word.empty()) start = at;
      word += c;
      continue;
    }
    if (!word.empty()) add_cell_word(word, start, cell, line.words);
    word.clear();
    cell += is_delimiter ? 1 : 0;
  }
  return line;
}

bool is_cell_number(const CellWord& word) {
  return word.kind == CellWord::Kind::number;
}

bool is_cell_text(const CellWord& word) {
  return word.kind == CellWord::Kind::text;
}

// Empty for a line that is no header.
TableHeader header_of(const CellLine& line) {
  TableHeader header{.delimiter = line.delimiter, .is_laid_out = line.is_laid_out};
  std::size_t others = 0;
  for (const CellWord& word : line.words) {
    const std::string plain = spaced_words(word.text);
    const auto name = std::find_if(kColumnNames.begin(), kColumnNames.end(),
                                   [&](std::string_view names) { return has_phrase(plain, names); });
    if (is_cell_number(word) && word.text.size() > 1) return {};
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
  constexpr std::size_t kMostOtherHeadings = 6;  // beyond that, one such word is prose
  return header.columns.size() == 1 && others > kMostOtherHeadings ? TableHeader{} : header;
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

TableRow row_of_line(const CellLine& line, const TableHeader& header, int table) {
  const std::span<const CellWord> values = values_in(line.words);
  const std::size_t start =
      values.empty() ? line.words.size() : static_cast<std::size_t>(values.data() - line.words.data());
  TableRow row{.at = line.words[0].at, .table = table};
  for (const CellWord& word : std::span(line.words).first(start)) row.name += (row.name.empty() ? "" : " ") + word.text;
  if (values.empty()) return row;
  if (start + values.size() < line.words.size()) row.unit = line.words[start + values.size()].text;

  const ColumnRoles roles = roles_of(values, !row.unit.empty(), line, header);
  if (header.repeats) {
    row.fault = "is under a header with the columns of several modes";
  } else if (roles.empty()) {
    row.fault = fmt::format("has {} numbers, and does not show which is the min, the typ or the max",
                            std::count_if(values.begin(), values.end(), is_cell_number));
  } else {
    auto role = roles.begin();
    for (const CellWord& word : values) {
      if (is_cell_number(word)) row.values.at(*role++) = word.text;
    }
  }
  return row;
}

// Whether `line` holds more cells of the row that has `words` so far.
bool continues_row(const std::vector<CellWord>& words, const CellLine& line) {
  if (std::none_of(words.begin(), words.end(), is_cell_number) || !is_cell_text(line.words[0])) return true;
  return !is_cell_text(words.back()) &&
         has_phrase(spaced_words(line.words[0].text),
                    "hz|khz|mhz|ns|us|ms|h|th|tc|dclk|clk|tclk|clock|clocks|line|lines|pixel|pixels") &&
         line.words.size() == 1;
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
    if (!open.words.empty()) rows.push_back(row_of_line(open, header, table));
    open = {};
  };
  for (const std::string_view written : split(text, '\n')) {
    const CellLine line = cell_line_of(written.size() > kLongestRow ? "" : written, ++number);
    if (line.words.empty()) continue;
    const TableHeader found = header_of(line);
    if (!found.columns.empty()) {
      close_row();
      if (follows_header) {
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
  return rows;
}

std::string spaced_words(std::string_view text) {
  std::string words = " ";
  for (const char c : to_lower(text) + " ") {
    const bool is_kept = (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9');
    if (is_kept || words.back() != ' ') words += is_kept ? c : ' ';
  }
  return words;
}

bool has_phrase(std::string_view words, std::string_view phrases) {
  for (std::size_t end = 0; end != std::string_view::npos; phrases.remove_prefix(end + 1)) {
    end = phrases.find('|');
    const std::string_view phrase = phrases.substr(0, end);
    for (std::size_t at = 0; (at = words.find(phrase, at + 1)) != std::string_view::npos;) {
      if (words[at - 1] == ' ' && words.substr(at + phrase.size()).starts_with(' ')) return true;
    }
  }
  return false;
}

}  // namespace dtdgen
