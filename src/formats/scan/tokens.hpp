// Source text as words, strings and marks with their places, and the numbers that words spell.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "timing/candidate.hpp"

namespace dtdgen {

enum class Syntax {
  config,  // xorg.conf and fb.modes: white space parts the words, and "#" starts a comment
  c,       // C and devicetree source: each mark is a token; comments and preprocessor lines are dropped
  report,  // what tools print: the marks ,;:=()[] and a row of dots part words too; "#0" is no comment
};

struct Token {
  std::string_view text;  // of a string, without the quotes; its escapes stay
  Position at;
  bool is_string = false;

  [[nodiscard]] bool is(std::string_view word) const { return !is_string && text == word; }
};

using Tokens = std::span<const Token>;

std::vector<Token> tokens_of(std::string_view text, Syntax syntax);
// The tokens, line by line. There is no entry for a line without any.
std::vector<Tokens> lines_of(Tokens tokens);

// Blanks the "> > " of a quoted mail, so that every place stays what it was.
void blank_mail_quotes(std::string& text);

// Whether `text` has `word`, which is in lower case, in any case. It spares most readers the tokenising.
bool mentions(std::string_view text, std::string_view word);

// "1024", "65.00" or "0x48"
bool is_number(const Token& token);

// The largest number that is read. Sums and products of a few of them stay within 64 bits.
constexpr std::int64_t kMostStated = 0xffffffff;

// Each refuses any other text, and calls the value `name` in the message.
// A whole number: decimal, or hexadecimal after "0x".
Stated whole_number(const Token& token, std::string_view name, const std::string& file);
// A clock in MHz, with or without decimals; the result is in Hz.
Stated megahertz(const Token& token, const std::string& file);

}  // namespace dtdgen
