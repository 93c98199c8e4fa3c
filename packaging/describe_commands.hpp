// The man page and the shell completions, made from the table of commands so that they cannot fall behind it.
#pragma once

#include <span>
#include <string>

#include "cli/command.hpp"

namespace dtdgen {

std::string man_page(std::span<const Command> commands);
std::string bash_completion(std::span<const Command> commands);
std::string zsh_completion(std::span<const Command> commands);

}  // namespace dtdgen
