// Finding the lines that a tool prints, by a pattern that reads like its format string. Line ends and punctuation do
// not count, so a line that a mailer has wrapped, or that has a log's prefix, is found all the same.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/scan/tokens.hpp"

namespace dtdgen {

struct Match {
  std::vector<Token> taken;  // what stood for each "#", "$" and "?"
  Tokens before;             // the whole text up to the match, and after it
  Tokens after;
  Position at;

  // The whole number at `index` of `taken`.
  [[nodiscard]] Stated number(std::size_t index, const Candidate& candidate) const;
  // Sets an axis from the display, sync start, sync end and total that start at `index` of `taken`.
  void set_axis(Direction direction, std::size_t index, Candidate& candidate) const;
  // The last place before the match where `pattern` stands, at most `reach` tokens back.
  [[nodiscard]] std::optional<Match> behind(std::string_view pattern, std::size_t reach) const;
};

// The words of `pattern` are parted by spaces. "#" takes a number, "$" a string in quotes, and "?" any word; another
// word, in lower case, stands for itself in any case. `tokens` are of Syntax::report.
std::vector<Match> matches_of(Tokens tokens, std::string_view pattern);

// The same for a whole input, which is not tokenised unless it has `key`, a lower-case word of the pattern.
void for_each_match(const Input& input, std::string_view key, std::string_view pattern,
                    const std::function<void(const Match&)>& use);

}  // namespace dtdgen
