// From argv to a command and its arguments. The one file that includes CLI11.
#pragma once

#include <span>
#include <string>

#include "cli/command.hpp"

namespace dtdgen {

struct Invocation {
  const Command* command = nullptr;  // null for --help and --version
  Arguments arguments = {};
  std::string text = {};  // what those two print
};

// Throws a Failure for bad usage.
Invocation parse_command_line(std::span<const char* const> argv, std::span<const Command> commands);

}  // namespace dtdgen
