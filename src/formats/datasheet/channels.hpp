// The table of a panel with two LVDS channels often counts one of them: in its clock, or in its lines too.
#pragma once

#include <string_view>

#include "formats/datasheet/known_rows.hpp"
#include "timing/candidate.hpp"

namespace dtdgen {

// Where `rows` or the rest of the `text` speak of two channels, and the values bear that out, sets the interface, and
// doubles what is shown to be one channel's. What is only suspect is left to the rules of timing/channel_rules.cpp.
void settle_channels(const KnownRows& rows, std::string_view text, Candidate& candidate);

}  // namespace dtdgen
