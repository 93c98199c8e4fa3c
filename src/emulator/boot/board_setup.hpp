// Makes the emulated board the one that a ROM's VBT and the panel file describe.
#pragma once

#include <vector>

#include "emulator/boot/simulate.hpp"
#include "rompatch/vbt/boot_settings.hpp"
#include "timing/platform.hpp"

namespace dtdgen::emulator {

// The system BIOS's answers, the port that the eDP panel is wired to, and that panel's lanes and rate.
void set_up_board(Machine& machine, const Rom& rom, const SimulationOptions& options);

// Whether the VBT, as the ROM has left it in memory, puts the spread-spectrum reference at 100 MHz.
bool has_spread_at_100_mhz(const Rom& rom, const Machine& machine);

// The settings of the ROM's VBT that can keep its panel dark, for the slot that will be used.
std::vector<BootObstacle> obstacles_of(const Rom& rom, const BiosAnswers& answers);

// The limits of the chip for a panel on LVDS or eDP; null where they are not known.
const Platform* platform_of(const GraphicsDevice& device, bool is_edp);

}  // namespace dtdgen::emulator
