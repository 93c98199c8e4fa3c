// Choosing the EDID to edit, and the timing in it, from a file that may show several.
#pragma once

#include <optional>
#include <string>

#include "formats/scan/edid_search.hpp"

namespace dtdgen {

struct BaseEdid {
  FoundEdid found;
  std::optional<std::size_t> slot;  // an index of its own timings
};

// `slot` counts the timings of all the file's EDIDs, as `import` and `inspect` do. Without it, the file must have one
// EDID, or one of a built-in output. Adds the findings about that EDID. Refuses a file without an EDID.
BaseEdid choose_base_edid(ByteView bytes, const std::string& file, std::optional<std::size_t> slot, Findings& findings);

}  // namespace dtdgen
