// A panel's DSI commands in full, as text and as JSON.
#pragma once

#include <string>
#include <string_view>

#include "cli/reports/json.hpp"
#include "timing/dsi_commands.hpp"

namespace dtdgen {

// One command a line, for each list that is too long for its summary to show.
std::string long_commands_text(const DsiCommands& lists, std::string_view indent);

// An array with the keys of the panel file.
Json commands_json(const DsiCommandList& list);

}  // namespace dtdgen
