// Editing an EDID: what the panel file states differently is changed, and every other byte stays. See docs/edid.md.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "support/bytes.hpp"
#include "support/finding.hpp"
#include "timing/panel.hpp"

namespace dtdgen {

// Where the panel's timing goes. By default it replaces the preferred timing.
struct TimingPlace {
  std::optional<std::size_t> slot = {};  // an index of Edid::timings
  bool is_added = false;
};

struct EdidChange {
  std::string what;  // "DTD 1, pixel clock"
  std::string from;  // empty for what is new
  std::string to;
};

struct EditedEdid {
  Bytes bytes;  // whole blocks
  std::vector<EdidChange> changes;
};

// `original` is an EDID that decode_edid() accepts, and `place` is where it was found. Refuses a timing for which
// there is no room. After adding an error, for a value that does not fit, its result is of no use.
EditedEdid edit_edid(ByteView original, const Place& place, const Panel& panel, const TimingPlace& where,
                     Findings& findings);

}  // namespace dtdgen
