#include "formats/scan/tokens.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/number.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

// Text that is pasted from a web page or a PDF has these for spaces and quotes.
constexpr std::string_view kNoBreakSpace = "\u00a0";
constexpr std::string_view kOpeningQuote = "“";
constexpr std::string_view kClosingQuote = "”";

// The length of the white space, or of the quote, that `text` starts with; 0 if it does not.
std::size_t space_size(std::string_view text, Syntax syntax) {
  if (syntax == Syntax::report) {
    if (text.starts_with("..")) return std::min(text.find_first_not_of('.'), text.size());
    if (std::string_view(",;:=()[]").find(text[0]) != std::string_view::npos) return 1;
  }
  if (text.starts_with(kNoBreakSpace)) return kNoBreakSpace.size();
  return text[0] == ' ' || text[0] == '\t' || text[0] == '\n' || text[0] == '\f' ? 1 : 0;
}

std::size_t quote_size(std::string_view text, Syntax syntax) {
  if (syntax != Syntax::c && (text.starts_with(kOpeningQuote) || text.starts_with(kClosingQuote))) {
    return kOpeningQuote.size();
  }
  return text.starts_with('"') ? 1 : 0;
}

bool is_name_character(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' || (c & 0x80) != 0;
}

std::size_t word_size(std::string_view text, Syntax syntax) {
  std::size_t size = 1;
  if (syntax == Syntax::c && !is_name_character(text[0])) return size;
  for (; size < text.size(); ++size) {
    const bool is_decimal_comma = text[size] == ',' && is_digit_at(text, size - 1) && is_digit_at(text, size + 1);
    const bool ends = syntax == Syntax::c ? !is_name_character(text[size])
                                          : text[size] == '#' || quote_size(text.substr(size), syntax) != 0;
    if (ends || (!is_decimal_comma && space_size(text.substr(size), syntax) != 0)) break;
  }
  return size;
}

// A devicetree has properties that start with "#" too, such as "#size-cells".
bool is_directive(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t", 1), text.size()));
  if (text.empty()) return true;
  const std::string_view after = text.substr(word_size(text, Syntax::c));
  return !after.starts_with('-') && !after.starts_with(',');
}

std::size_t comment_size(std::string_view text, Syntax syntax, bool starts_line) {
  const auto up_to = [&](std::size_t end) { return std::min(end, text.size()); };
  if (syntax == Syntax::report && is_digit_at(text, 1)) return 0;
  if (syntax != Syntax::c) return text[0] == '#' ? up_to(text.find('\n')) : 0;
  if (text.starts_with("/*")) return up_to(up_to(text.find("*/", 2)) + 2);
  if (!text.starts_with("//") && !(starts_line && text[0] == '#' && is_directive(text))) return 0;
  std::size_t end = text.find('\n');
  while (end != std::string_view::npos && text[end - 1] == '\\') end = text.find('\n', end + 1);
  return up_to(end);
}

// Up to the closing quote. A string that lacks one ends with its line.
std::size_t string_size(std::string_view text, Syntax syntax) {
  std::size_t size = 0;
  while (size < text.size() && text[size] != '\n' && quote_size(text.substr(size), syntax) == 0) {
    size += syntax == Syntax::c && text[size] == '\\' ? 2U : 1U;
  }
  return std::min(size, text.size());
}

}  // namespace

std::vector<Token> tokens_of(std::string_view text, Syntax syntax) {
  std::vector<Token> tokens;
  Position at{1, 1};
  const auto take = [&](std::size_t size) {
    const std::string_view taken = text.substr(0, size);
    for (const char c : taken) {
      if (c == '\n') at = {at.line + 1, 0};
      if ((c & 0xc0) != 0x80) ++at.column;
    }
    text.remove_prefix(size);
    return taken;
  };
  while (!text.empty()) {
    const Position start = at;
    const bool starts_line = tokens.empty() || tokens.back().at.line != at.line;
    if (const std::size_t blank = std::max(space_size(text, syntax), comment_size(text, syntax, starts_line));
        blank != 0) {
      take(blank);
    } else if (const std::size_t opening = quote_size(text, syntax); opening != 0) {
      take(opening);
      tokens.push_back({take(string_size(text, syntax)), start, true});
      take(quote_size(text, syntax));
    } else {
      tokens.push_back({take(word_size(text, syntax)), start});
    }
  }
  return tokens;
}

std::vector<Tokens> lines_of(Tokens tokens) {
  std::vector<Tokens> lines;
  while (!tokens.empty()) {
    std::size_t size = 1;
    while (size < tokens.size() && tokens[size].at.line == tokens[0].at.line) ++size;
    lines.push_back(tokens.first(size));
    tokens = tokens.subspan(size);
  }
  return lines;
}

void blank_mail_quotes(std::string& text) {
  for (std::size_t start = 0; start < text.size(); start = std::min(text.find('\n', start), text.size()) + 1) {
    const std::size_t end = std::min(text.find_first_not_of("> ", start), text.size());
    const bool is_quoted = text[start] == '>' && (text[end - 1] == ' ' || text[end] == '\t' || text[end] == '\n');
    if (is_quoted) text.replace(start, end - start, end - start, ' ');
  }
}

bool mentions(std::string_view text, std::string_view word) {
  return to_lower(text).find(word) != std::string::npos;
}

bool is_number(const Token& token) {
  return !token.is_string && is_digit_at(token.text, 0) && (parse_integer(token.text) || parse_decimal(token.text, 0));
}

Stated whole_number(const Token& token, std::string_view name, const std::string& file) {
  const auto value = parse_integer(trim(token.text));
  if (!value || *value > kMostStated) {
    refuse("bad-value", {file, token.at},
           fmt::format("{} is {}; it must be a whole number from 0 to {}", name, quote(token.text), kMostStated));
  }
  return {*value, token.at};
}

Stated megahertz(const Token& token, const std::string& file) {
  const auto hz = parse_decimal(token.text, 6);
  if (!hz) {
    refuse("bad-value", {file, token.at},
           fmt::format("the clock is {}; it must be a number of MHz, such as 23.76", quote(token.text)));
  }
  return {hz->value, token.at};
}

}  // namespace dtdgen
