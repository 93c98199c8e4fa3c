// The keys of the panel file that hold settings.
#pragma once

#include "panel/values.hpp"

namespace dtdgen {

// `panel` is the file's top map.
Settings read_settings(const ValueReader& reader, const Entries& panel);

}  // namespace dtdgen
