// Finding the EDIDs in a file: the binary itself, or any text that shows some in hex (see hex_dump.hpp).
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "edid/edid.hpp"
#include "support/files.hpp"

namespace dtdgen {

constexpr SizeLimit kImportTextLimit = {4 * kMiB, "a text to import"};

struct FoundEdid {
  Edid edid;
  std::string output = {};  // "LVDS-1", where the text names it
  Position at = {};
  Findings findings = {};  // about this one
};

// A dump that has lost or gained bytes, or hides some that matter, would be misread. It becomes an error in `damage`.
std::vector<FoundEdid> edids_in_text(std::string_view text, const std::string& file, Findings& damage);

// Empty for any other file, text or not. Refuses a damaged dump.
std::vector<FoundEdid> edids_in(ByteView bytes, const std::string& file);

}  // namespace dtdgen
