// A flash image's family and parts, and what a repack changed in it, as text and as JSON.
#pragma once

#include <string>

#include "cli/reports/detail.hpp"
#include "cli/reports/json.hpp"
#include "firmware/firmware.hpp"
#include "flash/repack.hpp"

namespace dtdgen {

// The list of parts, then the contents of those `shown`; in brief, only if those are identical.
std::string text_of(const Firmware& firmware, const VideoParts& shown, Detail detail);
// Adds "family", "wrappers" and "parts" to the keys of the image as it lies.
void add_json(Json& json, const Firmware& firmware);
Json family_json(const Firmware& firmware);
Json json_of(const VideoPart& part);

std::string text_of(const flash::Repack& repack, Detail detail);
Json json_of(const flash::Repack& repack);

}  // namespace dtdgen
