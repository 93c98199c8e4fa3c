// The message bus of Bay Trail and Braswell, behind which lie the power unit, the clock unit and the ports' PHYs.
#pragma once

#include <cstdint>
#include <map>

#include "rompatch/chip.hpp"

namespace dtdgen::emulator {

struct Sideband {
  std::map<std::uint32_t, std::uint32_t> registers;  // by unit and address
};

// With the clocks as the system BIOS leaves them.
Sideband make_sideband();

// The register that shows the dividers of the display's core clock and of the bus clock (CZCLK_CDCLK_FREQ_RATIO).
std::uint32_t clock_ratios(const Sideband& sideband, RegisterSet register_set);

// Carries out the message that `packet` starts. A read leaves its answer in `data`.
void send_sideband(Sideband& sideband, std::uint32_t packet, std::uint32_t address, std::uint32_t& data);

}  // namespace dtdgen::emulator
