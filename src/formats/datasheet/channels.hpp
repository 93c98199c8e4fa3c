// The table of a panel with two LVDS channels often counts one of them: in its clock, or in its lines too.
#pragma once

#include "formats/datasheet/known_rows.hpp"
#include "timing/candidate.hpp"

namespace dtdgen {

// Where the figures that `rows` gave the candidate, or the rows' own words, suggest that.
void warn_of_one_channel(const KnownRows& rows, Candidate& candidate);

}  // namespace dtdgen
