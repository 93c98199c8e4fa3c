// One line of a table as words, each with its place and its cell; and looking for phrases among words.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "support/finding.hpp"

namespace dtdgen {

struct CellWord {
  enum class Kind { text, number, empty } kind = Kind::text;
  std::string text;
  Position at;
  int cell = 0;               // counts the delimiters before it
  bool is_bracketed = false;  // a number in parentheses

  [[nodiscard]] int middle() const { return 2 * at.column + static_cast<int>(text.size()); }  // in half characters
};

struct CellLine {
  std::vector<CellWord> words;
  char delimiter = 0;
  int last_cell = 0;
  bool is_laid_out = false;  // it has wide gaps, so its words stand under their headings
};

CellLine cell_line_of(std::string_view written, int number);
bool is_cell_number(const CellWord& word);
bool is_cell_text(const CellWord& word);
// A unit of time, of frequency, or of clocks or lines. Some symbols, such as TH, are units too.
bool is_unit_word(const CellWord& word);

// The runs of ASCII letters and digits, in lower case, with a space before, between and after: " 1 tc ".
std::string spaced_words(std::string_view text);
// Whether such a text has one of `phrases`, which are separated by "|".
bool has_phrase(std::string_view words, std::string_view phrases);

}  // namespace dtdgen
