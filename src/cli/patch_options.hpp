// The flags that say what `patch` writes into a panel table.
#pragma once

#include <vector>

#include "cli/command.hpp"
#include "rompatch/plan.hpp"

namespace dtdgen {

std::vector<Option> patch_flags();
// From those and --slot.
PatchOptions patch_options(const Arguments& arguments);

}  // namespace dtdgen
