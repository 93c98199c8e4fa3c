// A VBT as `inspect` shows it.
#pragma once

#include <string>

#include "cli/reports/json.hpp"
#include "rompatch/image.hpp"

namespace dtdgen {

std::string vbt_text(const ParsedVbt& part);
// Only the panel that is in use.
std::string vbt_summary(const ParsedVbt& part);
Json vbt_json(const ParsedVbt& part);

}  // namespace dtdgen
