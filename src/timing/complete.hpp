// From whichever figures a datasheet gives to a whole timing.
#pragma once

#include <optional>

#include "support/finding.hpp"
#include "timing/datasheet.hpp"

namespace dtdgen {

// Takes the typical values, derives what is left out, and checks each total against its parts. An open figure gets
// a first value here, which the solver may improve. Empty where no timing follows; after an error one may still be
// returned, so that the file's other faults are found in the same run.
std::optional<Timing> complete(const Datasheet& sheet, Findings& findings);

// Whether the axis's own values leave its total open, so that only the rates can give it.
bool lacks_total(const AxisSheet& sheet);

}  // namespace dtdgen
