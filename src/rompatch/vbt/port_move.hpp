// `patch --port`: moves a VBT's built-in panel to another port, or adds one. docs/ports.md has the rules.
#pragma once

#include <vector>

#include "rompatch/image.hpp"
#include "rompatch/plan.hpp"

namespace dtdgen {

struct PortMove {
  std::vector<Edit> edits;  // of blocks 2 and 12, without any checksum
  NamedValue term;          // for the report: "port", "LVDS -> eDP D ..."
  NamedFields intended;     // what port_fields() must give afterwards
};

// Refuses what require_port() does.
PortMove plan_port_move(const Image& image, const ParsedVbt& vbt, PanelPort port, Findings& findings);

// The built-in panel's port, the other devices on `port`, and block 12's choice.
NamedFields port_fields(ByteView file, const Vbt& vbt, PanelPort port);

}  // namespace dtdgen
