// The splash that a system BIOS draws in a centre-panned mode, and what the panel then shows of it.
#pragma once

#include <array>
#include <string_view>

#include "picture/bitmap.hpp"
#include "picture/logo.hpp"
#include "support/finding.hpp"
#include "timing/centre_pan.hpp"

namespace dtdgen {

// The columns that the firmware keeps of a mode that is wider than the panel. Stock ROMs keep the left ones.
// `both` is for firmware that may do either: only the columns common to the two count as visible.
enum class Columns { left, centre, both };
constexpr std::array<std::string_view, 3> kColumnsNames = {"left", "centre", "both"};

constexpr int kDefaultMargin = 8;

struct Splash {
  Bitmap image;         // of the mode's size
  Rect visible;         // the part that survives clipping
  Rect logo;            // where the logo lies
  int lit_cut_off = 0;  // pixels outside `visible` that are not black
};

// Refuses a margin that leaves nothing.
Rect within_margin(const Rect& visible, int margin);

void warn_of_blank_splash(const std::string& file, Findings& findings);

// Centres the logo in the visible part, scaled down if it would come within `margin` pixels of an edge. A logo of
// the mode's size is taken as it is, with a warning if some of it is cut off. Refuses where no room is left.
Splash compose_splash(const Logo& logo, const CentrePan& hint, Columns columns, int margin, Findings& findings);

// What a panel built for `native` shows while the pipe scans `picture` out with the hint's registers. The place
// follows from the syncs alone, as the panel finds it, and not from the hint's stated shifts. `both` shows as `left`.
Bitmap panel_view(const Bitmap& picture, const Timing& native, const CentrePan& hint, Columns columns);

}  // namespace dtdgen
