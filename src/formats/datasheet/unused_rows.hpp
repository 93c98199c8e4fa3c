// No row with numbers is passed over without a word.
#pragma once

#include <string>
#include <vector>

#include "formats/datasheet/known_rows.hpp"
#include "timing/candidate.hpp"

namespace dtdgen {

// For a report: "line 6, 'HS Blanking thb'  46 / 46 / 46 DCLK".
std::string row_text(const TableRow& row);

// Lists the rows of `all` that have numbers and gave no value: those next to the `used` ones, and the `known` ones
// anywhere. Refuses the candidate if one of the first kind may be a total that the table otherwise lacks.
void report_unused_rows(const std::vector<TableRow>& all, const KnownRows& known, const KnownRows& used,
                        Candidate& candidate);

}  // namespace dtdgen
