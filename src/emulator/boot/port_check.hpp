// Whether a ROM obeys `patch --port`.
#pragma once

#include "emulator/boot/simulate.hpp"
#include "rompatch/options.hpp"
#include "support/finding.hpp"

namespace dtdgen::emulator {

// False, after an error, if any step lit another port than `port`. The emulated eDP panel is on the port that the VBT
// names, so a ROM that drives another DisplayPort lights nothing, which the verdict reports by itself.
bool check_port(const Simulation& simulation, PanelPort port, Findings& findings);

}  // namespace dtdgen::emulator
