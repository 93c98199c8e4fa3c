// The edits that put a panel's DSI commands into block 53.
//
// A standalone VBT grows or shrinks with them, into and out of the padding that follows it. Any other keeps its size,
// because the code around it may know its addresses: there the commands must fit into the slot's entry.
#pragma once

#include <string>
#include <vector>

#include "rompatch/vbt/settings.hpp"

namespace dtdgen {

// `wanted` is the header as the earlier edits leave it, and gets the BDB's new size. Says what stays of the old
// panel. False after an error.
bool write_dsi_commands(const SlotSettings& settings, const Panel& panel, Vbt& wanted, std::vector<Edit>& edits,
                        Findings& findings);

// For a short report: "init 140 commands, display_off none; also DSI mode, rotation". Empty where no list changes.
std::string dsi_changes_summary(const SlotSettings& settings);

}  // namespace dtdgen
