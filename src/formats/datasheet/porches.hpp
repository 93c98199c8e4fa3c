// Makers differ in what they call a blanking, and in whether a back porch counts the sync. The totals settle it.
#pragma once

#include <string>

#include "formats/datasheet/known_rows.hpp"
#include "timing/candidate.hpp"

namespace dtdgen {

// Gives each row of the axis that has two readings the one that the other rows leave for it, or refuses it. Takes out a
// row that is only the sum of two others.
void settle_readings(KnownRows& rows, Direction direction, const Datasheet& sheet);

// Settles whether the back porch includes the sync. Returns how, as a line of the report; it is empty if there is no
// back porch, or if the total fits neither way, which work_out() reports.
std::string settle_back_porch(AxisSheet& axis, Direction direction);

// Where the table gives the sync only as a part of the back porch, lets the sync be any width that fits in there.
void open_hidden_sync(Candidate& candidate, Direction direction);

}  // namespace dtdgen
