// The keys of the panel file that hold settings.
#pragma once

#include <vector>

#include "panel/values.hpp"

namespace dtdgen {

// Those at the top of the file: single settings, and the maps that hold the others.
std::vector<Key> top_setting_keys();

// `panel` is the file's top map.
Settings read_settings(const ValueReader& reader, const Entries& panel);

}  // namespace dtdgen
