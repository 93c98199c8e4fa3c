// The message bus of Cedarview, Bay Trail and Braswell. Behind it lie the PLLs, the ports' PHYs and the power unit.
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

// What was last written to that register of a unit.
std::uint32_t peek_sideband(const Sideband& sideband, std::uint32_t unit, std::uint32_t address);

// Carries out the message that `packet` starts. A read leaves its answer in `data`.
void send_sideband(Sideband& sideband, std::uint32_t packet, std::uint32_t address, std::uint32_t& data);

}  // namespace dtdgen::emulator
