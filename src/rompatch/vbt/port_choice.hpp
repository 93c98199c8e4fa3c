// Which ports a VBT's built-in panel can be moved to.
#pragma once

#include <optional>
#include <string>

#include "rompatch/image.hpp"
#include "rompatch/panel_port.hpp"

namespace dtdgen {

// Whether the VBT is that of a legacy video BIOS, not of a GOP driver or a standalone file.
bool lies_in_vbios(const Image& image, const Vbt& vbt);

// Refuses a port that the chip lacks or that the second built-in panel has, and a VBT without the blocks for it.
void require_port(const Image& image, const Vbt& vbt, const PortRow& port);

// For a port that passes require_port(), but that this board or this VBIOS may not use.
void warn_of_port_limits(const Image& image, const Vbt& vbt, const PortRow& port, Findings& findings);

// For a VBT whose panel is on port D, or is being moved there. It warns only once.
void warn_of_lvds_strap(const Image& image, const Vbt& vbt, Findings& findings);

// For a help line: "--port edp-b or edp-c". It names the ports that require_port() takes for this VBT, that its board
// can have and that its VBIOS drives; only those for `link`, if that is given. Empty where there is none.
std::string port_advice(const Image& image, const Vbt& vbt, std::optional<PanelLink> link = {});

}  // namespace dtdgen
