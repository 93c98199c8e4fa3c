// A subcommand as data. The parser, --help, the man page and the shell completions are all made from it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace dtdgen {

class Session;

struct Option {
  std::string names;       // "-o,--output", "--strict", or for a positional argument "PANEL"
  std::string value = {};  // the value's name in help, such as "OUT"; empty for a flag and for a positional argument
  std::string help;
  std::vector<std::string> choices = {};  // the only values taken, if not empty
  bool is_required = false;               // of an option with a name
  bool is_optional = false;               // of a positional argument
  bool is_repeated = false;
  std::string group = {};                                // its heading in --help, for a command with many
  bool (*also_takes)(std::string_view value) = nullptr;  // values beside `choices`, which --help does not list

  [[nodiscard]] bool is_positional() const { return names.front() != '-'; }
  [[nodiscard]] bool is_flag() const { return !is_positional() && value.empty(); }
  // `help`, followed by the choices.
  [[nodiscard]] std::string full_help() const;
  // The last of the names, by which Arguments knows the option.
  [[nodiscard]] std::string name() const { return names.substr(names.rfind(',') + 1); }
};

// Several lists of options as one.
std::vector<Option> joined(std::initializer_list<std::vector<Option>> lists);

// The same options, under this heading.
std::vector<Option> grouped(std::string_view group, std::vector<Option> options);

// What was given on the command line, by Option::name().
struct Arguments {
  std::vector<std::pair<std::string, std::string>> given;

  [[nodiscard]] bool has(std::string_view name) const;
  [[nodiscard]] std::optional<std::string> value(std::string_view name) const;
  // The value of an option that is required.
  [[nodiscard]] std::string operator[](std::string_view name) const;
  [[nodiscard]] std::vector<std::string> values(std::string_view name) const;
  [[nodiscard]] std::optional<std::int64_t> number(std::string_view name, std::int64_t least, std::int64_t most) const;
};

// Decimal or 0x hexadecimal. Anything else, or a value outside the bounds, is bad usage.
std::int64_t option_number(std::string_view name, std::string_view text, std::int64_t least, std::int64_t most);

struct Command {
  std::string name;
  std::string summary;
  std::vector<Option> options;
  std::vector<std::string> examples;  // whole command lines
  void (*run)(const Arguments& arguments, Session& session);
};

}  // namespace dtdgen
