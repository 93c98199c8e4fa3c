// The timing that a firmware image holds, for `import`. It joins src/rompatch and src/formats, which do not know
// each other.
#pragma once

#include <optional>

#include "formats/candidate.hpp"
#include "rompatch/target.hpp"

namespace dtdgen {

// From the place that `patch` would write to: a VBT's slot, or an IEGD record with its hint.
Candidate timing_in_image(const Image& image, const TargetChoice& choice, std::optional<int> slot, Findings& findings);

}  // namespace dtdgen
