// The Chips & Technologies 69000's own registers, and what they send a panel (NetBSD's ct65550reg.h).
#pragma once

#include <array>
#include <cstdint>

#include "emulator/display/register_log.hpp"
#include "emulator/display/scanout.hpp"
#include "emulator/display/vga.hpp"

namespace dtdgen::emulator {

// Flat panel (FR), multimedia (MR) and extension (XR) registers hold what was written.
struct ChipsDisplay {
  IndexedRegisters flat_panel;
  IndexedRegisters multimedia;
  IndexedRegisters extension;
};

// With the strap pins set to name panel `slot`.
ChipsDisplay make_chips_display(int slot);

bool is_chips_port(std::uint16_t port);
std::uint8_t read_chips_port(ChipsDisplay& display, std::uint16_t port);
void write_chips_port(ChipsDisplay& display, std::uint16_t port, std::uint8_t value, RegisterLog& log);

PanelState read_chips_panel(const ChipsDisplay& display, const Vga& vga);

}  // namespace dtdgen::emulator
