// The flags of an X mode, as a modeline and xrandr both spell them: "-hsync +vsync Interlace".
#pragma once

#include "formats/scan/tokens.hpp"

namespace dtdgen {

// As many of `words` as are flags, for a text in which nothing else marks their end.
Tokens leading_x_flags(Tokens words);

// Sets the polarities. Refuses a flag that changes the timing, and one that it does not know. A remark such as
// "ratio=16:9" is left out with a warning.
void read_x_flags(Tokens flags, Candidate& candidate);

}  // namespace dtdgen
