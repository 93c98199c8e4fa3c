// What a patch changes, as text and as JSON.
#pragma once

#include <string>

#include "cli/reports/json.hpp"
#include "rompatch/patch.hpp"

namespace dtdgen {

std::string patch_text(const Target& target, const Panel& panel, const Patch& patch);
void add_patch_json(Json& json, const Target& target, const Panel& panel, const Patch& patch);

}  // namespace dtdgen
