// Block 1 has one bit of spread spectrum and one of rotation for all slots. Linux reads those, and not block 40's.
#pragma once

#include "rompatch/vbt/settings.hpp"

namespace dtdgen {

// Where block 1 says otherwise than the slot, about a setting that the panel states.
void warn_of_split_settings(const SlotSettings& settings, const Place& place, Findings& findings);

// Where a patch changes such a bit, and another slot is in use.
void warn_of_shared_settings(const SlotSettings& settings, Findings& findings);

}  // namespace dtdgen
