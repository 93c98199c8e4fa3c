// The checks on a worked-out panel. A rule is one function and one row of the table in rules.cpp; the rules that
// judge a clock are in clock_rules.cpp, and those about two LVDS channels in channel_rules.cpp.
#pragma once

#include "support/finding.hpp"
#include "timing/panel.hpp"

namespace dtdgen {

void check_rules(const Panel& panel, Findings& findings);

// For the rules: breaking a limit of a platform that was only inferred is a warning.
Severity platform_severity(const Panel& panel);
std::string platform_text(const RealClock& clock);

// The clock that reaches the panel, native and in the hint, against the panel's ranges and the platform's limits.
void check_native_clock(const Panel& panel, Findings& findings);
void check_hint_clock(const Panel& panel, Findings& findings);
// A clock that is known to reach the panel, against the panel's ranges alone.
void check_sent_clock(const Panel& panel, int clock_khz, Findings& findings);
// Whether square pixels fill that size, more or less.
bool has_aspect(SizeMm size, int columns, int lines);
// Whether the timing seems to count one LVDS channel of two: in its horizontal values and its clock, which the panel's
// size shows if it is given; or in its clock alone.
bool is_half_width(const Datasheet& sheet, const Timing& timing);
bool is_half_clock(const Datasheet& sheet, const Timing& timing);
void check_half_width(const Panel& panel, Findings& findings);
void check_half_clock(const Panel& panel, Findings& findings);
// Two channels send pixels in pairs.
void check_even_line(const Panel& panel, Findings& findings);
// A signal that has the panel file's timing, where the file's own size shows that timing to be one LVDS channel's of
// two. It is an error unless the file waives half-width.
void check_sent_width(const Panel& panel, Findings& findings);
// Call where a hint that moves only the syncs is written or shown.
void warn_of_de_only_hint(const Panel& panel, Findings& findings);
// The interface against the platform's LVDS channels.
void check_channels(const Panel& panel, Findings& findings);
// The timing against what the platform's drivers accept.
void check_drivers(const Panel& panel, Findings& findings);
// The same for the platform of an image, which may be null, where the panel has none of its own.
void check_drivers_of(const Platform* platform, const Panel& panel, Findings& findings);
// The counts against the platform's timing registers.
void check_pipe(const Panel& panel, Findings& findings);
// The settings against the interface.
void check_settings(const Panel& panel, Findings& findings);
// The timing against what the eDP or DSI lanes carry.
void check_link(const Panel& panel, Findings& findings);

}  // namespace dtdgen
