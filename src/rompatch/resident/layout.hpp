// Where in video memory the picture has to lie, so that whole banks and a display start put it in the middle of the
// panel. All counts are pixels, which makes one layout right for every depth.
#pragma once

#include "timing/centre_pan.hpp"
#include "timing/timing.hpp"

namespace dtdgen {

struct MemoryLayout {
  int pitch = 0;
  int banks = 0;  // the picture starts this many times 65536 pixels into memory
  int left = 0;   // the panel shows memory from this pixel of this line on
  int top = 0;
  int all_banks = 0;  // hold the picture and all that the panel shows
};

// For a mode that is no taller than the panel. The pitch is the mode's usual one, unless the panel is wider.
MemoryLayout lay_out_picture(const Timing& native, const VesaMode& mode);

}  // namespace dtdgen
