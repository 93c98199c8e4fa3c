#include <fmt/core.h>

#include "describe_commands.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr std::string_view kBashScript =
    R"sh(# bash completion for dtdgen. Where it offers nothing, bash completes file names.
# shellcheck shell=bash
_dtdgen() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} words=
  if [ "$COMP_CWORD" -eq 1 ]; then
    words='{}--help --version'
  else
    case "${{COMP_WORDS[1]}} ${{COMP_WORDS[COMP_CWORD - 1]}}" in
{}    esac
  fi
  if [ "$words" = PANEL ]; then
    # Where no file fits, the names of the catalogue that is installed with the binary.
    local binary
    binary=$(readlink -f "$(command -v "${{COMP_WORDS[0]}}")")
    words=
    [ -n "$(compgen -f -- "$word")" ] ||
      words=$(compgen -G "${{binary%/*}}/../share/dtdgen/panels/*.yaml" | sed 's|.*/||; s|.yaml$||')
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
complete -o default -o bashdefault -F _dtdgen dtdgen
)sh";

constexpr std::string_view kZshScript = R"(#compdef dtdgen
_dtdgen_panels() {{
  _files || compadd -- ${{commands[dtdgen]:A:h:h}}/share/dtdgen/panels/*.yaml(N:t:r)
}}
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

// How _arguments is told that a positional argument is repeated or may be left out.
std::string_view zsh_count(const Option& positional) {
  if (positional.is_repeated) return "*";
  return positional.is_optional ? ":" : "";
}

std::string zsh_specs(const Option& option) {
  const char* files = option.names == "PANEL" || option.value == "PANEL" ? "_dtdgen_panels" : "_files";
  if (option.is_positional()) return fmt::format(" \\\n    '{}:{}:{}'", zsh_count(option), option.names, files);
  std::string value;
  if (!option.is_flag()) {
    value = fmt::format(":{}:{}", option.value, option.choices.empty() ? files : "(" + join(option.choices, " ") + ")");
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
    std::string otherwise;
    for (const Option& option : command.options) {
      if (!option.is_positional()) flags += replace_all(option.names, ",", " ") + " ";
      if (option.names == "PANEL") otherwise = " || words=PANEL";
      if (option.value == "PANEL") cases += fmt::format("      '{} {}') words=PANEL ;;\n", command.name, option.name());
      if (option.choices.empty()) continue;
      cases += fmt::format("      '{} {}') words='{}' ;;\n", command.name, option.name(), join(option.choices, " "));
    }
    cases += fmt::format("      '{} '*) [[ $word == -* ]] && words='{}--help'{} ;;\n", command.name, flags, otherwise);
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
