// The struct panel_desc with which Linux's panel-simple.c and panel-edp.c describe the panel of a mode or a timing.
#pragma once

#include "timing/candidate.hpp"

namespace dtdgen {

// Gives the candidates from `first` on, which are named after their variables, the size, the interface and the
// settings of the one panel_desc that points to each.
void read_panel_descs(Input& input, std::size_t first);

}  // namespace dtdgen
