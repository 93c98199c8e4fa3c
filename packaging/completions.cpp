#include <fmt/core.h>

#include "describe_commands.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr std::string_view kBashScript =
    R"(# bash completion for dtdgen. Where it offers nothing, bash completes file names.
# shellcheck shell=bash
_dtdgen() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} words=
  if [ "$COMP_CWORD" -eq 1 ]; then
    words='{}--help --version'
  else
    case "${{COMP_WORDS[1]}} ${{COMP_WORDS[COMP_CWORD - 1]}}" in
{}    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
complete -o default -o bashdefault -F _dtdgen dtdgen
)";

constexpr std::string_view kZshScript = R"(#compdef dtdgen
local -a subcommands=(
{})
if (( CURRENT == 2 )); then
  _describe command subcommands
  compadd -- --help --version
  return
fi
shift words
(( CURRENT-- ))
case $words[1] in
{}esac
)";

// For the inside of single quotes, where zsh's completion functions give brackets and colons a meaning.
std::string zsh_text(std::string_view text) {
  std::string escaped = replace_all(text, "'", "'\\''");
  for (const char* special : {"[", "]", ":"}) escaped = replace_all(escaped, special, fmt::format("\\{}", special));
  return escaped;
}

std::string zsh_specs(const Option& option) {
  if (option.is_positional())
    return fmt::format(" \\\n    '{}:{}:_files'", option.is_repeated ? "*" : "", option.names);
  std::string value;
  if (!option.is_flag()) {
    value =
        fmt::format(":{}:{}", option.value, option.choices.empty() ? "_files" : "(" + join(option.choices, " ") + ")");
  }
  std::string specs;
  for (const std::string_view name : split(option.names, ',')) {
    specs += fmt::format(" \\\n    '{}[{}]{}'", name, zsh_text(option.help), value);
  }
  return specs;
}

}  // namespace

std::string bash_completion(std::span<const Command> commands) {
  std::string names;
  std::string cases;
  for (const Command& command : commands) {
    names += command.name + " ";
    std::string flags;
    for (const Option& option : command.options) {
      if (!option.is_positional()) flags += replace_all(option.names, ",", " ") + " ";
      if (option.choices.empty()) continue;
      cases += fmt::format("      '{} {}') words='{}' ;;\n", command.name, option.name(), join(option.choices, " "));
    }
    cases += fmt::format("      '{} '*) [[ $word == -* ]] && words='{}--help' ;;\n", command.name, flags);
  }
  return fmt::format(kBashScript, names, cases);
}

std::string zsh_completion(std::span<const Command> commands) {
  std::string names;
  std::string cases;
  for (const Command& command : commands) {
    names += fmt::format("  '{}:{}'\n", command.name, zsh_text(command.summary));
    cases += fmt::format("  {}) _arguments '--help[Show the options and examples]'", command.name);
    for (const Option& option : command.options) cases += zsh_specs(option);
    cases += " ;;\n";
  }
  return fmt::format(kZshScript, names, cases);
}

}  // namespace dtdgen
