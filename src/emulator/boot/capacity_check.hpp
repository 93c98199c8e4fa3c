// Whether the chip can make the pixel clock that a ROM programmed, and its eDP link can carry it.
#pragma once

#include "emulator/boot/simulate.hpp"
#include "support/finding.hpp"
#include "timing/panel.hpp"

namespace dtdgen::emulator {

// Reports the first step that asks too much. `panel` may be null.
void check_capacity(const Simulation& simulation, const Panel* panel, Findings& findings);

}  // namespace dtdgen::emulator
