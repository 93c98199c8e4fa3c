// The VGA side of the chip: the registers at ports 3B4h-3DAh and the window at A0000h-BFFFFh.
//
// Registers hold what was written. The window is a bank of flat memory: the planes of VGA modes are not modelled.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "emulator/display/register_log.hpp"

namespace dtdgen::emulator {

// Registers that are reached through an index port and a data port.
struct IndexedRegisters {
  std::uint8_t index = 0;
  std::array<std::uint8_t, 256> values{};
};

struct Vga {
  std::uint8_t misc_output = 0;
  IndexedRegisters sequencer;
  IndexedRegisters graphics;
  IndexedRegisters crtc;
  IndexedRegisters attribute;
  bool attribute_data_next = false;  // port 3C0h takes an index and a value by turns
  std::uint8_t pixel_mask = 0xff;
  std::array<std::uint8_t, 768> palette{};
  unsigned palette_position = 0;
  unsigned status_reads = 0;
};

constexpr std::uint32_t kVgaWindowStart = 0xa0000;
constexpr std::uint32_t kVgaWindowEnd = 0xc0000;

// The CRTC answers at 3Bxh or at 3Dxh, never both: ROMs probe the other for a second adapter.
bool is_vga_port(const Vga& vga, std::uint16_t port);
std::uint8_t read_vga_port(Vga& vga, std::uint16_t port);
void write_vga_port(Vga& vga, std::uint16_t port, std::uint8_t value, RegisterLog& log);

// The offset in video memory that the CPU reaches at `address`, which lies in the window; empty if it is cut off.
std::optional<std::uint32_t> window_offset(const Vga& vga, std::uint32_t address);

}  // namespace dtdgen::emulator
