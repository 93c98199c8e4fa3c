// The panels of a Chips 69000 ROM, as `inspect` shows them.
#pragma once

#include <string>

#include "cli/reports/json.hpp"
#include "rompatch/chips/table.hpp"

namespace dtdgen {

std::string chips_text(const ChipsTable& table);
Json chips_json(const ChipsTable& table);

}  // namespace dtdgen
