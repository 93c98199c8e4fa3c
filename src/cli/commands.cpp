#include "cli/commands.hpp"

namespace dtdgen {

std::string_view version() {
  return DTDGEN_VERSION;
}

std::vector<Command> all_commands() {
  return {
      compute_command(), validate_command(), patch_command(), inspect_command(), extract_command(), simulate_command(),
      export_command(),  import_command(),   new_command(),   splash_command(),  diagram_command(),
  };
}

}  // namespace dtdgen
