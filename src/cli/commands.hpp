// The table of subcommands. Each is one file in commands/.
#pragma once

#include <string_view>
#include <vector>

#include "cli/command.hpp"

namespace dtdgen {

constexpr std::string_view kTagline = "Compute LCD panel timings and patch them into Intel video BIOSes";
std::string_view version();

Command compute_command();
Command validate_command();
Command patch_command();
Command inspect_command();
Command extract_command();
Command simulate_command();
Command export_command();
Command import_command();
Command new_command();
Command splash_command();
Command diagram_command();

// In the order of --help.
std::vector<Command> all_commands();

}  // namespace dtdgen
