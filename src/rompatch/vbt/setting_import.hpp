// A slot's settings as `import` carries them into a panel file.
#pragma once

#include "rompatch/vbt/target.hpp"

namespace dtdgen {

// Leaves out, and says so, what is stale or belongs to the board. `timing` is the slot's.
void import_settings(const VbtTarget& target, const Slot& slot, const Timing& timing, Candidate& candidate);

}  // namespace dtdgen
