// What a patch changes, as text and as JSON.
#pragma once

#include <string>

#include "cli/reports/json.hpp"
#include "rompatch/patch.hpp"

namespace dtdgen {

std::string patch_text(const Target& target, const Panel& panel, const Patch& patch);
// Its three pieces after the first line.
std::string panel_line(const Panel& panel);
std::string changes_text(const Panel& panel, const Patch& patch);
std::string edits_text(const Patch& patch);

void add_patch_json(Json& json, const Target& target, const Panel& panel, const Patch& patch);

}  // namespace dtdgen
