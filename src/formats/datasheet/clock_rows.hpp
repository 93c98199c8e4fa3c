// Which rows give the pixel clock: its frequency or its period, in the timing's table or in another section.
#pragma once

#include "formats/datasheet/known_rows.hpp"
#include "timing/candidate.hpp"

namespace dtdgen {

// Adds the clock or the refresh from the rest of the text, which `known` has, to a timing with no typical rate.
// If the text has several that could be this timing's, all are added, and are then refused as contradictions.
void add_distant_rates(KnownRows& rows, const KnownRows& known, Candidate& candidate);

// A period is rounded, so it is taken out where a frequency gives the typical value.
void drop_needless_period(KnownRows& rows, const Datasheet& sheet);

// A frequency without a typical value takes the period's, and those of the period's bounds that it lacks.
Figure clock_from(Figure frequency, const Figure& period);

}  // namespace dtdgen
