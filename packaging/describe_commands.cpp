// Run by the build: writes the three files into the current folder.
#include "describe_commands.hpp"

#include <cstdio>
#include <exception>

#include "cli/commands.hpp"
#include "support/files.hpp"

int main() {
  using namespace dtdgen;
  try {
    const std::vector<Command> commands = all_commands();
    write_file("dtdgen.1", as_bytes(man_page(commands)));
    write_file("dtdgen.bash", as_bytes(bash_completion(commands)));
    write_file("_dtdgen", as_bytes(zsh_completion(commands)));
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
