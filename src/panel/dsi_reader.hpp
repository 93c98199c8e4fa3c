// The keys of the panel file that hold DSI commands.
#pragma once

#include "panel/values.hpp"

namespace dtdgen {

// `dsi` is the map of that name.
DsiCommands read_dsi_commands(const ValueReader& reader, const Entries& dsi);

}  // namespace dtdgen
