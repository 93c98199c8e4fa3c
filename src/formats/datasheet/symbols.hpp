// The symbols that datasheets give to counts: thd, tVBP, HFP. Where a function takes `words`, they are spaced_words().
#pragma once

#include <optional>
#include <string_view>

#include "timing/datasheet.hpp"

namespace dtdgen {

struct RowSymbol {
  Direction direction;
  std::optional<AxisPart> part;  // empty where makers differ, or for a frequency
};

// The first one, as the last word may be a unit such as TH.
std::optional<RowSymbol> symbol_in(std::string_view words);
bool has_symbol_of(std::string_view words, AxisPart part);

// Whether a row's name has the symbols of two counts, as where the numbers of the first have gone astray.
bool names_two_counts(std::string_view name);

}  // namespace dtdgen
