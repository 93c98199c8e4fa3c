// The options that choose a place in a firmware image.
#pragma once

#include <optional>

#include "cli/command.hpp"
#include "rompatch/target.hpp"

namespace dtdgen {

Option slot_option();
Option at_option();
Option layout_option();

std::optional<int> slot_of(const Arguments& arguments);
TargetChoice target_choice(const Arguments& arguments);

}  // namespace dtdgen
