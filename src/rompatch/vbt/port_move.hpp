// `patch --port`: moves a VBT's built-in panel to another port, or adds one. docs/ports.md has the rules.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rompatch/image.hpp"
#include "rompatch/plan.hpp"

namespace dtdgen {

struct PortMove {
  std::vector<Edit> edits;  // of blocks 2 and 12, without any checksum
  NamedValue term;          // for the report: "port", "LVDS -> eDP D ..."
  NamedFields intended;     // what port_fields() must give afterwards
};

// Refuses a port that the chip lacks or that the second built-in panel has, and a VBT without the blocks for it.
PortMove plan_port_move(const Image& image, const ParsedVbt& vbt, PanelPort port, Findings& findings);

// The built-in panel's port, the other devices on `port`, and block 12's choice.
NamedFields port_fields(ByteView file, const Vbt& vbt, PanelPort port);

// For a help line: "--port edp-b or edp-c". It names the ports that plan_port_move() takes for this VBT, that its board
// can have and that its VBIOS drives; only those for `link`, if that is given. Empty where there is none.
std::string port_advice(const Image& image, const Vbt& vbt, std::optional<PanelLink> link = {});

}  // namespace dtdgen
