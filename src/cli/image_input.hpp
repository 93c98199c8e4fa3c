// The options that choose a place in a firmware image.
#pragma once

#include <optional>

#include "cli/command.hpp"
#include "firmware/part_choice.hpp"

namespace dtdgen {

Option part_option(std::string help = "Which video ROM or VBT of a flash image, as 'inspect' numbers them");
Option slot_option();
Option at_option();
Option layout_option();

std::optional<int> slot_of(const Arguments& arguments);

enum class PartCount { one, several };
// From --part, --at and --layout.
PlaceChoice place_choice(const Arguments& arguments, PartCount count = PartCount::one);

}  // namespace dtdgen
