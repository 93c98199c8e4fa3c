// Finding the panel files that `validate` is given.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "support/finding.hpp"

namespace dtdgen {

struct PanelPaths {
  std::vector<std::string> files;
  std::vector<Failure> failures;  // a folder that cannot be listed or has no panel file, and the like
};

// A file is taken as it is. A folder gives its .yaml and .yml files, in any case, at any depth, sorted by name;
// hidden entries are passed over. Links are followed, and what two names lead to is taken once, so a loop is harmless.
// Wildcards are expanded where the shell leaves that to the program.
PanelPaths find_panel_files(std::span<const std::string> paths);

}  // namespace dtdgen
