// What a patch changes, as text and as JSON.
#pragma once

#include <string>

#include "cli/reports/json.hpp"
#include "firmware/patch_firmware.hpp"

namespace dtdgen {

// For a result that has at least one table.
std::string text_of(const PatchResult& result);
void add_json(Json& json, const PatchResult& result);

}  // namespace dtdgen
