// Finding the EDIDs in a file: the binary itself, or any text that shows their bytes. hex_dump.hpp,
// embedded_edid.hpp and edid_table.hpp list the forms.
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
  Bytes bytes = {};
  std::string output = {};  // "LVDS-1", where the text names it
  Position at = {};
  Findings findings = {};  // about this one
};

// "DTD 1 of LVDS-1's EDID"
std::string label_of(const FoundEdid& found, const EdidTiming& entry);

// A dump that has lost or gained bytes, or hides some that matter, would be misread. It becomes an error in `damage`.
std::vector<FoundEdid> edids_in_text(std::string_view text, const std::string& file, Findings& damage);

// Empty for any other file, text or not. Refuses a damaged dump. With `passed_over`, a damaged dump beside a whole one
// is only a warning there.
std::vector<FoundEdid> edids_in(ByteView bytes, const std::string& file, Findings* passed_over = nullptr);

}  // namespace dtdgen
