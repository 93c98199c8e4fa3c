#include "cli/command.hpp"

#include <fmt/core.h>

#include "support/finding.hpp"
#include "support/number.hpp"
#include "support/text.hpp"

namespace dtdgen {

std::string Option::full_help() const {
  return choices.empty() ? help : fmt::format("{}: {}", help, join(choices, ", "));
}

std::vector<Option> joined(std::initializer_list<std::vector<Option>> lists) {
  std::vector<Option> options;
  for (const std::vector<Option>& list : lists) options.insert(options.end(), list.begin(), list.end());
  return options;
}

std::vector<Option> grouped(std::string_view group, std::vector<Option> options) {
  for (Option& option : options) option.group = group;
  return options;
}

bool Arguments::has(std::string_view name) const {
  return value(name).has_value();
}

std::optional<std::string> Arguments::value(std::string_view name) const {
  for (const auto& [option, text] : given) {
    if (option == name) return text;
  }
  return std::nullopt;
}

std::string Arguments::operator[](std::string_view name) const {
  return value(name).value();
}

std::vector<std::string> Arguments::values(std::string_view name) const {
  std::vector<std::string> texts;
  for (const auto& [option, text] : given) {
    if (option == name) texts.push_back(text);
  }
  return texts;
}

std::optional<std::int64_t> Arguments::number(std::string_view name, std::int64_t least, std::int64_t most) const {
  const auto text = value(name);
  if (!text) return std::nullopt;
  return option_number(name, *text, least, most);
}

std::int64_t option_number(std::string_view name, std::string_view text, std::int64_t least, std::int64_t most) {
  const auto number = parse_integer(text);
  if (!number || *number < least || *number > most)
    cannot_run("usage", {}, fmt::format("{} is {}; it must be a number from {} to {}", name, quote(text), least, most));
  return *number;
}

}  // namespace dtdgen
