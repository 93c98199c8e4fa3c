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
  std::string output = {};  // "LVDS-1", where the text is xrandr's
  Position at = {};
  Findings findings = {};  // about this one
};

// Refuses a dump that has lost or gained bytes, as its figures would be misread.
std::vector<FoundEdid> edids_in_text(std::string_view text, const std::string& file);

// Empty for any other file, text or not.
std::vector<FoundEdid> edids_in(ByteView bytes, const std::string& file);

// "LVDS-1" for the line of xrandr's that starts an output, "LVDS-1 connected ..."; else empty.
std::string_view xrandr_output_name(std::string_view line);

}  // namespace dtdgen
