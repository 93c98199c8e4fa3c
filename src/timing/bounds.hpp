// Each figure of a datasheet against its own range.
#pragma once

#include "support/finding.hpp"
#include "timing/datasheet.hpp"

namespace dtdgen {

// Reports a min above its max and a typical value outside them. Such a figure loses its bounds, so that no later
// check reports the same fault again.
void check_bounds(Datasheet& sheet, Findings& findings);

}  // namespace dtdgen
