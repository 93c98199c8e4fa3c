// The settings of a VBT that can keep a slot's timing from reaching the panel.
#pragma once

#include "rompatch/vbt/target.hpp"

namespace dtdgen {

// All that concern a patch of that slot.
void warn_of_table(const Image& image, const VbtPart& vbt, const Slot& slot, const Panel& panel,
                   const PatchOptions& options, Findings& findings);

void warn_of_forced_mode(const Image& image, const VbtPanels& panels, Findings& findings);

// Where the VBT drives no built-in panel, or one of another kind. False for the first.
bool warn_of_device(const Image& image, const VbtPanels& panels, const Slot& slot, const Panel& panel,
                    Findings& findings);

// Where the panel file or its clock asks for one LVDS channel or two, and the slot may be driven with the other count.
void warn_of_channels(const Image& image, const VbtPart& vbt, const Slot& slot, const Panel& panel, Findings& findings);

// For a timing that no DTD holds: who will see it in block 58, and who will not.
void warn_of_block_58_only(const VbtPart& vbt, const Panel& panel, const PatchOptions& options, Findings& findings);

// What the centre-pan costs on a stock ROM.
void warn_of_stock_centre_pan(const Image& image, const VbtTarget& target, const Panel& panel,
                              const PatchOptions& options, Findings& findings);

}  // namespace dtdgen
