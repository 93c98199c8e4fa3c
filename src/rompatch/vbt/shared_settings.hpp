// Block 1 has one spread spectrum, with its frequency, and one rotation for all slots. Linux reads those, and not
// block 40's.
#pragma once

#include "rompatch/vbt/settings.hpp"

namespace dtdgen {

// Where spread spectrum is to be on, gives block 1 the slot's frequency: Linux works its clock out from that.
void write_ssc_frequency(const SlotSettings& settings, std::vector<Edit>& edits);

// Where block 1 differs from the slot in a setting that the panel states.
void warn_of_split_settings(const SlotSettings& settings, const Place& place, Findings& findings);

// Where a patch changes block 1, and a panel uses another slot.
void warn_of_shared_settings(const SlotSettings& settings, Findings& findings);

}  // namespace dtdgen
