// The timing diagram. docs/diagram.md says how to read it.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "timing/centre_pan.hpp"
#include "timing/timing.hpp"

namespace dtdgen {

// One SVG document that refers to nothing outside itself: the native frame, and beside it the hint's if there is one.
// It is drawn on a card of its own, so the page's colour does not matter. `name` may be any text.
// A band has an id of frame, axis and name, such as "native-v-sync" or "centre-pan-h-front-porch".
std::string timing_diagram(std::string_view name, const Timing& native, const std::optional<CentrePan>& hint);

}  // namespace dtdgen
