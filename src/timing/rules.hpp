// The checks on a worked-out panel. A rule is one function and one row of the table in rules.cpp; the rules that
// judge a clock are in clock_rules.cpp.
#pragma once

#include "support/finding.hpp"
#include "timing/panel.hpp"

namespace dtdgen {

void check_rules(const Panel& panel, Findings& findings);

// The clock that reaches the panel, native and in the hint, against the panel's ranges and the platform's limits.
void check_native_clock(const Panel& panel, Findings& findings);
void check_hint_clock(const Panel& panel, Findings& findings);
// A clock that is known to reach the panel, against the panel's ranges alone.
void check_sent_clock(const Panel& panel, int clock_khz, Findings& findings);
// The interface against the platform's LVDS channels.
void check_channels(const Panel& panel, Findings& findings);
// The timing against what the platform's drivers accept.
void check_drivers(const Panel& panel, Findings& findings);
// The counts against the platform's timing registers.
void check_pipe(const Panel& panel, Findings& findings);
// The settings against the interface.
void check_settings(const Panel& panel, Findings& findings);
// The timing against what the eDP or DSI lanes carry.
void check_link(const Panel& panel, Findings& findings);

}  // namespace dtdgen
