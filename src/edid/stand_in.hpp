// A timing past a DTD's limits goes into DisplayID, but the base block must still have a DTD: the stand-in.
#pragma once

#include "support/finding.hpp"
#include "timing/datasheet.hpp"

namespace dtdgen {

// It keeps the totals, so a panel in DE mode sees the same signal. Its clock is below the real one, for a source that
// ranks modes by their clocks. Where no such timing fits a DTD, it is 640x480 at 60 Hz.
Timing stand_in_for(Timing timing);

// Says why `timing` is in DisplayID, and shows its stand-in.
void warn_of_stand_in(const Datasheet& sheet, const Timing& timing, Findings& findings);
// The same for a timing that gets no stand-in.
void warn_of_displayid(const Datasheet& sheet, const Timing& timing, const std::string& help, Findings& findings);

}  // namespace dtdgen
