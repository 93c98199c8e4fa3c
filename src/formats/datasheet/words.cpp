#include "formats/datasheet/words.hpp"

#include <algorithm>

#include "support/number.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr std::string_view kDigits = "0123456789";
constexpr std::string_view kCellUnits =
    "hz|khz|mhz|ns|us|ms|h|th|thp|tc|dclk|clk|clks|pclk|tclk|tclock|clock|clocks|tline|line|lines|pixel|pixels|px";
// Those that may follow a number without a space. "1H" is the name of a line's period, and "60h" is hex.
constexpr std::string_view kAttachedUnits = "hz|khz|mhz|ns|us|ms|clk|clks|dclk|pclk|tclk|clocks|lines|pixels|px";

// Markdown's tables have HTML for a line break and for a symbol's subscript.
std::string without_tags(std::string text) {
  if (text.find('<') == std::string::npos) return text;
  for (const char* tag : {"<br>", "<br/>", "<br />"}) text = replace_all(text, tag, " ");
  for (const char* tag : {"<sub>", "</sub>", "<b>", "</b>"}) text = replace_all(text, tag, "");
  return text;
}

// Each replacement is one character for one, so that columns stay.
std::string plain_row_text(std::string_view line) {
  std::string text(line);
  if (std::none_of(text.begin(), text.end(), [](char c) { return (c & 0x80) != 0; })) return text;
  for (const char* space : {"\u00a0", "\u2009", "\u202f", "\u3000", "≈"}) text = replace_all(text, space, " ");
  for (const char* dash : {"‐", "‑", "–", "—", "―", "−", "─", "•", "■"}) text = replace_all(text, dash, "-");
  for (const char* micro : {"\u00b5", "\u03bc"}) text = replace_all(text, micro, "u");
  // The full-width forms of Chinese and Japanese text, from U+FF01 to U+FF5E.
  for (char c = '!'; c <= '~' && text.find('\xef') != std::string::npos; ++c) {
    const int code = 0xff00 + c - ' ';
    const std::string wide = {'\xef', static_cast<char>(0x80 | (code >> 6 & 0x3f)),
                              static_cast<char>(0x80 | (code & 0x3f))};
    text = replace_all(text, wide, std::string(1, c));
  }
  return text;
}

// "(Note 1)", "@ Frame rate = 60 Hz" and "(fv = 60 Hz)" say nothing of what a row is, and hold no value of it.
// They become colons, which separate words and leave the columns as they are.
void blank_asides(std::string& text) {
  constexpr std::size_t kLongestAside = 28;
  const std::string lower = to_lower(text);
  for (std::size_t at = 0; (at = lower.find_first_of("(@", at)) != std::string::npos; ++at) {
    const std::string_view rest = std::string_view(lower).substr(at, kLongestAside);
    const std::size_t end = rest.find(rest[0] == '(' ? ")" : "hz");
    if (end == std::string_view::npos) continue;
    const std::string_view aside = rest.substr(0, end + (rest[0] == '(' ? 1 : 2));
    const bool is_note = aside.starts_with("(note") && aside.find_first_not_of("0123456789,. -s", 5) == end;
    // A condition has one number, which is the one in Hz.
    const std::string_view rate = aside.substr(std::min(aside.find_first_of(kDigits), aside.size()));
    const std::string_view unit = trim(rate.substr(std::min(rate.find_first_not_of("0123456789."), rate.size())));
    const bool is_condition = (rest[0] == '@' ? unit == "hz" : unit == "hz)" && aside.find('=') != std::string::npos) &&
                              aside.find_first_of("\t|;,") == std::string::npos;
    if (is_note || is_condition) text.replace(at, aside.size(), aside.size(), ':');
  }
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

// "*1" and "1)" point to a note. So may "(1)", which can also be a value.
bool is_note_mark(std::string_view word) {
  if (word.size() == 3 && word[0] == '*' && word[2] == ')') word.remove_suffix(1);
  return word.size() == 2 && ((word[0] == '*' && is_digit_at(word, 1)) || (is_digit_at(word, 0) && word[1] == ')'));
}

void add_cell_word(std::string_view text, Position at, int cell, std::vector<CellWord>& words) {
  // A value in parentheses is a provisional one. Asterisks and backticks are Markdown's.
  std::string_view core = text.substr(std::min(text.find_first_not_of("(*`"), text.size()));
  core = core.substr(0, core.find_last_not_of(")*`,") + 1);
  const std::size_t digits =
      parse_decimal(core, 0) ? core.size() : std::min(core.find_first_not_of("0123456789.,"), core.size());
  const std::string_view unit = core.substr(digits);
  if (!core.empty() && is_empty_cell(core)) {
    words.push_back({CellWord::Kind::empty, std::string(text), at, cell});
  } else if (digits > 0 && kDigits.find(core[0]) != std::string_view::npos &&
             (unit.empty() || has_phrase(" " + to_lower(unit) + " ", kAttachedUnits))) {
    words.push_back({CellWord::Kind::number, std::string(core.substr(0, digits)), at, cell, text[0] == '('});
    if (!unit.empty()) words.push_back({CellWord::Kind::text, std::string(unit), at, cell});
  } else {
    words.push_back({CellWord::Kind::text, std::string(text), at, cell});
  }
}

}  // namespace

CellLine cell_line_of(std::string_view written, int number) {
  std::string text = without_tags(plain_row_text(written)) + " ";
  blank_asides(text);
  CellLine line{.delimiter = delimiter_of(text), .is_laid_out = trim(text).find("  ") != std::string_view::npos};
  std::string word;
  Position at{number, 0};
  Position start;
  int cell = 0;
  bool is_quoted = false;
  bool is_in_brackets = false;
  for (const char c : text) {
    if ((c & 0xc0) != 0x80) ++at.column;
    const bool is_delimiter = c == line.delimiter && !is_quoted;
    if (c == '"') is_quoted = !is_quoted;
    if (!is_delimiter && std::string_view(" \t\f\":=").find(c) == std::string_view::npos) {
      if (word.empty()) start = at;
      word += c;
      continue;
    }
    if (!word.empty() && (is_in_brackets || !is_note_mark(word))) add_cell_word(word, start, cell, line.words);
    if (const std::size_t last = word.find_last_of("()"); last != std::string::npos) is_in_brackets = word[last] == '(';
    word.clear();
    cell += is_delimiter ? 1 : 0;
  }
  line.last_cell = cell;
  return line;
}

bool is_cell_number(const CellWord& word) {
  return word.kind == CellWord::Kind::number;
}

bool is_cell_text(const CellWord& word) {
  return word.kind == CellWord::Kind::text;
}

bool is_unit_word(const CellWord& word) {
  return has_phrase(spaced_words(word.text), kCellUnits);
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
