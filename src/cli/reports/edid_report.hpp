// What `inspect` shows of an EDID.
#pragma once

#include <optional>
#include <string>

#include "cli/reports/json.hpp"
#include "support/bytes.hpp"
#include "support/finding.hpp"
#include "timing/timing.hpp"

namespace dtdgen {

struct EdidReport {
  std::string text;  // whole lines
  // To compare with a panel file; an EDID's clock mostly has the steps of dtd_clock_khz().
  std::optional<Timing> preferred;
  std::optional<int> colour_depth;
  std::string why_no_preferred;  // a sentence for a message: there is none, it is interlaced, there are several EDIDs
};

// For a binary EDID, or a text that shows one or more in hex. Sets json["edids"] to a list with an entry for each.
// Empty, with `json` and `findings` untouched, for any other file. Refuses an EDID that is cut short.
std::optional<EdidReport> report_edid(ByteView bytes, const std::string& file, Json& json, Findings& findings);

}  // namespace dtdgen
