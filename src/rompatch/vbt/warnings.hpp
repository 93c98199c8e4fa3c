// The settings of a VBT that can keep a slot's timing from reaching the panel.
#pragma once

#include "rompatch/vbt/target.hpp"

namespace dtdgen {

// All that concern that slot, once it is patched with those options.
void warn_of_table(const Image& image, const ParsedVbt& vbt, const Slot& slot, const Panel& panel,
                   const PatchOptions& options, Findings& findings);

// For a timing that no DTD holds: who will see it in block 58, and who will not.
void warn_of_block_58_only(const ParsedVbt& vbt, const Panel& panel, const PatchOptions& options, Findings& findings);

// What the centre-pan costs on a stock ROM.
void warn_of_stock_centre_pan(const VbtTarget& target, const Panel& panel, const PatchOptions& options,
                              Findings& findings);

}  // namespace dtdgen
