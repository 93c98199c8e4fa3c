#include "formats/scan/pattern.hpp"

#include <algorithm>

#include "support/text.hpp"

namespace dtdgen {
namespace {

bool is_placeholder(std::string_view word) {
  return word == "#" || word == "$" || word == "?";
}

bool fits_pattern(std::string_view word, const Token& token) {
  if (word == "#") return is_number(token);
  if (word == "$") return token.is_string;
  return word == "?" || (word.size() == token.text.size() && word == to_lower(token.text));
}

}  // namespace

Stated Match::number(std::size_t index, const Candidate& candidate) const {
  return whole_number(taken.at(index), "a value of " + candidate.label, candidate.sheet.file);
}

void Match::set_axis(Direction direction, std::size_t index, Candidate& candidate) const {
  set_positions(candidate.sheet.axis(direction), number(index, candidate), number(index + 1, candidate),
                number(index + 2, candidate), number(index + 3, candidate));
}

std::optional<Match> Match::behind(std::string_view pattern, std::size_t reach) const {
  const std::vector<Match> found = matches_of(before.last(std::min(reach, before.size())), pattern);
  return found.empty() ? std::nullopt : std::optional(found.back());
}

std::vector<Match> matches_of(Tokens tokens, std::string_view pattern) {
  const std::vector<std::string_view> words = split(pattern, ' ');
  std::vector<Match> matches;
  for (std::size_t start = 0; start + words.size() <= tokens.size(); ++start) {
    const Tokens here = tokens.subspan(start, words.size());
    if (!std::equal(words.begin(), words.end(), here.begin(), fits_pattern)) continue;
    Match match{.before = tokens.first(start), .after = tokens.subspan(start + words.size()), .at = here[0].at};
    for (std::size_t i = 0; i < words.size(); ++i) {
      if (is_placeholder(words[i])) match.taken.push_back(here[i]);
    }
    matches.push_back(std::move(match));
    start += words.size() - 1;
  }
  return matches;
}

void for_each_match(const Input& input, std::string_view key, std::string_view pattern,
                    const std::function<void(const Match&)>& use) {
  if (!mentions(input.text, key)) return;
  const std::vector<Token> tokens = tokens_of(input.text, Syntax::report);
  for (const Match& match : matches_of(tokens, pattern)) use(match);
}

}  // namespace dtdgen
