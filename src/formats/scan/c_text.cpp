#include "formats/scan/c_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>

#include "formats/scan/conditionals.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr int kMostParentheses = 32;
// From the loosest to the tightest. "<" stands for "<<".
constexpr std::array<std::string_view, 4> kOperatorLevels = {"|", "<", "+-", "*/"};

std::optional<std::int64_t> c_literal(std::string_view text) {
  text = text.substr(0, text.find_last_not_of("uUlL") + 1);
  const bool is_hex = text.starts_with("0x") || text.starts_with("0X");
  if (is_hex) text.remove_prefix(2);
  int base = text.starts_with('0') ? 8 : 10;
  if (is_hex) base = 16;
  std::int64_t value = 0;
  const char* last = text.data() + text.size();
  const auto [end, error] = std::from_chars(text.data(), last, value, base);
  if (error != std::errc{} || end != last) return std::nullopt;
  return value;
}

struct Evaluator {
  Tokens rest;
  std::span<const Constant> constants;
  std::string_view name;
  Place place;

  [[noreturn]] void give_up(std::string_view why) const {
    refuse("bad-value", place, fmt::format("{} {}", name, why), "write it as a number; no macro is expanded");
  }

  bool take(std::string_view mark) {
    if (rest.empty() || !rest[0].is(mark)) return false;
    rest = rest.subspan(1);
    return true;
  }

  [[nodiscard]] std::int64_t bounded(std::int64_t value) const {
    if (value < -kMostStated || value > kMostStated) give_up("does not fit in 32 bits");
    return value;
  }

  [[nodiscard]] std::int64_t apply(char sign, std::int64_t left, std::int64_t right) const {
    if (sign == '|') return left | right;
    if (sign == '+') return left + right;
    if (sign == '-') return left - right;
    if (sign == '/' && right == 0) give_up("divides by 0");
    if (sign == '/') return left / right;
    if (sign == '<' && (right < 0 || right > 31)) give_up("does not fit in 32 bits");
    const std::int64_t factor = sign == '<' ? std::int64_t{1} << right : right;
    if (factor != 0 && std::abs(left) > kMostStated / std::abs(factor)) give_up("does not fit in 32 bits");
    return left * factor;
  }

  std::int64_t operand(int depth) {
    if (depth > kMostParentheses) give_up("is nested too deeply");
    if (take("-")) return -operand(depth + 1);
    if (take("(")) {
      const std::int64_t value = expression(0, depth + 1);
      if (!take(")")) give_up("lacks a closing parenthesis");
      return value;
    }
    if (rest.empty()) give_up("ends too early");
    const Token token = rest[0];
    rest = rest.subspan(1);
    for (const Constant& constant : constants) {
      if (token.is(constant.name)) return constant.value;
    }
    const auto value = c_literal(token.text);
    if (!value || token.is_string) give_up(fmt::format("holds {}, which is not a number", quote(token.text)));
    return bounded(*value);
  }

  std::int64_t expression(std::size_t level, int depth) {
    if (level == kOperatorLevels.size()) return operand(depth);
    std::int64_t value = expression(level + 1, depth);
    while (!rest.empty() && rest[0].text.size() == 1 &&
           kOperatorLevels.at(level).find(rest[0].text) != std::string_view::npos) {
      const char sign = rest[0].text[0];
      rest = rest.subspan(1);
      if (sign == '<' && !take("<")) give_up("holds a comparison");
      value = bounded(apply(sign, value, expression(level + 1, depth)));
    }
    return value;
  }
};

std::vector<Initialiser::Member> members_of(Tokens body) {
  std::vector<Initialiser::Member> members;
  while (!body.empty()) {
    std::size_t size = 0;
    for (int depth = 0; size < body.size() && (depth > 0 || !body[size].is(",")); ++size) {
      if (body[size].is("(") || body[size].is("{")) ++depth;
      if (body[size].is(")") || body[size].is("}")) --depth;
    }
    if (size > 3 && body[0].is(".") && body[2].is("=")) {
      members.push_back({body[1].text, body.subspan(3, size - 3)});
    } else if (size > 5 && body[0].is(".") && body[2].is(".") && body[4].is("=")) {
      members.push_back({{body[1].text.begin(), body[3].text.end()}, body.subspan(5, size - 5)});
    } else if (size > 0) {
      members.push_back({{}, body.first(size)});
    }
    body = body.subspan(std::min(size + 1, body.size()));
  }
  return members;
}

constexpr std::array<std::string_view, 3> kRangeMembers = {"min", "typ", "max"};

// The number of tokens of the ".name = { min, typ, max }" that `tokens` start with, or 0.
std::size_t range_member_size(Tokens tokens) {
  constexpr std::size_t kLongestRange = 64;
  if (tokens.size() < 5 || !tokens[0].is(".") || !tokens[2].is("=") || !tokens[3].is("{")) return 0;
  const Tokens rest = tokens.subspan(4, std::min(tokens.size() - 4, kLongestRange));
  const auto end =
      std::find_if(rest.begin(), rest.end(), [](const Token& token) { return token.is("}") || token.is("{"); });
  if (end == rest.end() || end->is("{")) return 0;
  const auto members = members_of({rest.begin(), end});
  const bool is_range =
      members.size() <= kRangeMembers.size() && std::all_of(members.begin(), members.end(), [](const auto& member) {
        return member.name.empty() || std::count(kRangeMembers.begin(), kRangeMembers.end(), member.name) > 0;
      });
  return is_range ? 5 + static_cast<std::size_t>(end - rest.begin()) : 0;
}

void warn_unknown_flag(const Token& flag, Candidate& candidate) {
  for (const auto& [word, feature] : {std::pair("interlace", "interlace"), std::pair("doublescan", "double scan"),
                                      std::pair("dblscan", "double scan"), std::pair("doubleclk", "a doubled clock"),
                                      std::pair("dblclk", "a doubled clock")}) {
    if (mentions(flag.text, word) && !mentions(flag.text, "non")) refuse_feature(candidate, flag.at, feature);
  }
  candidate.findings.warning(
      "unknown-flag", candidate.sheet.place(flag.at),
      fmt::format("{} is not known as a flag of {}, and is left out", quote(flag.text), candidate.label),
      "if it stands for a sync's polarity, set that in the panel file");
}

}  // namespace

Stated evaluate(Tokens expression, std::span<const Constant> constants, std::string_view name,
                const std::string& file) {
  Evaluator evaluator{expression, constants, name, {file, expression.front().at}};
  const std::int64_t value = evaluator.expression(0, 0);
  if (!evaluator.rest.empty()) {
    evaluator.give_up(fmt::format("goes on with {}, which is not understood", quote(evaluator.rest[0].text)));
  }
  return {value, expression.front().at};
}

std::string_view Initialiser::variable() const {
  const auto end = std::find_if(declaration.begin(), declaration.end(),
                                [](const Token& token) { return token.is("[") || token.is("="); });
  return end == declaration.begin() ? "" : std::prev(end)->text;
}

std::string Initialiser::label(std::string_view type) const {
  return variable().empty() ? std::string(type) : fmt::format("{} {}", type, quote(variable()));
}

const Initialiser::Member* Initialiser::find(std::string_view name) const {
  const auto found =
      std::find_if(members.rbegin(), members.rend(), [&](const Member& member) { return member.name == name; });
  return found == members.rend() ? nullptr : &*found;
}

std::vector<Initialiser> initialisers_of(Tokens tokens) {
  constexpr std::size_t kLongestDeclaration = 32;
  std::vector<Initialiser> initialisers;
  Tokens declaration;
  std::size_t statement = 0;  // where the current one starts
  constexpr std::size_t kNone = std::string_view::npos;
  std::size_t open = kNone;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const Token& token = tokens[i];
    if (const std::size_t size = open != kNone ? range_member_size(tokens.subspan(i)) : 0; size != 0) {
      i += size - 1;
    } else if (token.is("{")) {
      if (declaration.empty() && i > statement && tokens[i - 1].is("=")) {
        declaration = tokens.first(i).last(std::min(i - statement, kLongestDeclaration));
      }
      open = i;
    } else if (token.is("}") && open != kNone) {
      initialisers.push_back({declaration,
                              tokens[open].at,
                              members_of(tokens.subspan(open + 1, i - open - 1)),
                              {tokens[open].text.data(), token.text.data()}});
      open = kNone;
    } else if (token.is(";")) {
      declaration = {};
      open = kNone;
    }
    if (token.is("{") || token.is("}") || token.is(";")) statement = i + 1;
  }
  return initialisers;
}

void refuse_conditionals(const Initialiser& initialiser, const Candidate& candidate) {
  for (const Interval& branch : branches_by_line(initialiser.source)) {
    if (branch.low != 0)
      refuse_conditional(candidate.sheet.file, initialiser.at.line + static_cast<int>(branch.low) - 1);
  }
}

void read_initialisers(Input& input, std::string_view key, std::string_view type,
                       void (*read)(const Initialiser&, Candidate&)) {
  if (!mentions(input.text, key)) return;
  const std::vector<Token> tokens = tokens_of(input.text, Syntax::c);
  for (const Initialiser& initialiser : initialisers_of(tokens)) {
    if (initialiser.find(key) == nullptr && initialiser.find(std::string(key) + ".typ") == nullptr) continue;
    input.add(initialiser.label(type), initialiser.at, [&](Candidate& candidate) {
      set_name(candidate, initialiser.variable());
      refuse_conditionals(initialiser, candidate);
      read(initialiser, candidate);
    });
  }
}

Stated MemberReader::required(std::string_view name) const {
  if (initialiser.find(name) == nullptr) refuse_missing(candidate, name);
  return optional(name);
}

Stated MemberReader::optional(std::string_view name) const {
  const Initialiser::Member* member = initialiser.find(name);
  return member != nullptr ? evaluate(member->value, constants, name, candidate.sheet.file) : Stated{0, initialiser.at};
}

Stated MemberReader::flags(std::string_view name) const {
  const Initialiser::Member* member = initialiser.find(name);
  if (member == nullptr) return {0, initialiser.at};
  std::vector<Token> known(member->value.begin(), member->value.end());
  for (std::size_t i = 0; i < known.size(); ++i) {
    Token& token = known[i];
    const bool is_name = !token.is_string && token.text.size() > 1 && token.text[0] > '9';
    const bool stands_alone = (i == 0 || known[i - 1].is("|") || known[i - 1].is("(")) &&
                              (i + 1 == known.size() || known[i + 1].is("|") || known[i + 1].is(")"));
    const auto is_it = [&](const Constant& constant) { return token.is(constant.name); };
    if (!is_name || !stands_alone || std::any_of(constants.begin(), constants.end(), is_it)) continue;
    warn_unknown_flag(token, candidate);
    token.text = "0";
  }
  return evaluate(known, constants, name, candidate.sheet.file);
}

Figure MemberReader::range(const std::string& name) const {
  const Initialiser::Member* whole = initialiser.find(name);
  std::vector<Initialiser::Member> cells;
  if (whole != nullptr && whole->value.size() > 1 && whole->value.front().is("{")) {
    cells = members_of(whole->value.subspan(1, whole->value.size() - 2));
  }
  Figure figure;
  const std::array values = {&figure.min, &figure.typ, &figure.max};
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Initialiser::Member* member = initialiser.find(fmt::format("{}.{}", name, kRangeMembers.at(i)));
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
      if (cells[cell].name.empty() ? cell == i : cells[cell].name == kRangeMembers.at(i)) member = &cells[cell];
    }
    if (member == nullptr) continue;
    const Stated number = evaluate(member->value, constants, name, candidate.sheet.file);
    *values.at(i) = number.value;
    if (figure.at.line == 0) figure.at = number.at;
  }
  if (!figure.typ) refuse_missing(candidate, "typical " + name);
  return figure;
}

std::string c_identifier(std::string_view name, std::string_view suffix) {
  std::string identifier;
  for (const char c : to_lower(name) + " ") {
    if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9')) {
      identifier += c;
    } else if (!identifier.empty() && identifier.back() != '_') {
      identifier += '_';
    }
  }
  return fmt::format("{}{}{}", identifier.empty() || identifier[0] <= '9' ? "panel_" : "", identifier, suffix);
}

std::string c_comment(std::string_view text) {
  return fmt::format("/* {} */\n", replace_all(replace_all(printable(text), "*/", "* /"), "/*", "/ *"));
}

}  // namespace dtdgen
