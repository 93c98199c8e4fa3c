// A slot's DSI link as the VBT will have it: the panel's settings, and the slot's own where the panel states none.
#pragma once

#include <optional>

#include "rompatch/vbt/settings.hpp"
#include "timing/dsi_link.hpp"

namespace dtdgen {

// Empty where the slot has no entry in block 52.
std::optional<DsiLink> dsi_link_of(const SlotSettings& settings, const Timing& timing);

// Whether the slot's panel is sent a stream that DSC compresses. No panel file states that, and no patch changes it.
bool is_dsi_compressed(const SlotSettings& settings);

// The burst rate that the slot needs in place of its own. Empty where the panel states one, or the slot's will do.
std::optional<std::int64_t> raised_burst_rate(const SlotSettings& settings, const Panel& panel);

// Holds the link against the burst rate and the chip's limits. False after an error.
bool check_slot_dsi_link(const SlotSettings& settings, const Panel& panel, Findings& findings);

// For a patch: what it changes of the link unasked, and what it leaves that may not suit the panel.
void warn_of_dsi_changes(const SlotSettings& settings, const Panel& panel, Findings& findings);

// Whether the slot drives a DSI panel with this timing already, so that block 42 is left as it is. Vendors' tables
// work with a stale resolution there, or with a stale DTD beside block 58; that one gets a note.
bool keeps_block_42(const VbtTarget& target, const Slot& slot, const Panel& panel, Findings& findings);

// Where block 40 states a rotation that Linux will not see.
void warn_of_dsi_rotation(const SlotSettings& settings, const Place& place, Findings& findings);

}  // namespace dtdgen
