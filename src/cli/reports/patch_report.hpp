// What a patch changes, as text and as JSON.
#pragma once

#include <string>

#include "cli/reports/detail.hpp"
#include "cli/reports/json.hpp"
#include "firmware/patch_firmware.hpp"

namespace dtdgen {

struct PatchReportForm {
  Detail detail = Detail::brief;
  bool shows_edits = false;  // byte by byte
};

// For a result that has at least one table.
std::string text_of(const PatchResult& result, const PatchReportForm& form);
void add_json(Json& json, const PatchResult& result);

}  // namespace dtdgen
