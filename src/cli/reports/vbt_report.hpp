// A VBT as `inspect` shows it.
#pragma once

#include <string>

#include "cli/reports/json.hpp"
#include "rompatch/image.hpp"

namespace dtdgen {

std::string vbt_text(const VbtPart& part);
Json vbt_json(const VbtPart& part);

}  // namespace dtdgen
