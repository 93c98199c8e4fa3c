// A row's cells as numbers, in the units of a panel file.
#pragma once

#include "formats/datasheet/known_rows.hpp"

namespace dtdgen {

// A clock's period comes back as its frequency. Refuses a row that has a fault, or a number that cannot be its value.
Figure values_of_row(const KnownRow& known, const Datasheet& sheet);

// Whether the range runs down from Min to Max, with the typical value, if any, between them.
bool is_descending(const Figure& figure);

}  // namespace dtdgen
