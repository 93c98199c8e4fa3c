// PCI configuration space as a system BIOS leaves it: the host bridge at 00:00.0, the graphics device at 00:02.0 with
// its BARs assigned, the LPC bridge at 00:1f.0, and at 00:1f.2 the power management controller of Skylake's PCH.
#pragma once

#include <array>
#include <cstdint>

#include "rompatch/chip.hpp"

namespace dtdgen::emulator {

// Bus, device and function, packed as in BX of a PCI BIOS call.
constexpr std::uint16_t kGraphicsFunction = 2U << 3U;

// Where the graphics device's BARs point. They stay there whatever a ROM writes to them.
constexpr std::uint16_t kIoBar = 0x1800;
constexpr std::uint32_t kMmioBar = 0xf0000000;
constexpr std::uint32_t kApertureBar = 0xd0000000;
constexpr std::uint32_t kApertureSize = 0x10000000;

struct PciFunction {
  std::uint16_t address = 0;
  std::array<std::uint8_t, 256> config{};
};

struct PciBus {
  std::array<PciFunction, 4> functions;
  std::uint32_t selected = 0;  // port CF8h
};

PciBus make_pci_bus(const GraphicsDevice& device);

// Reads `size` bytes (1, 2 or 4). An absent function reads as all ones.
std::uint32_t read_config(const PciBus& bus, std::uint16_t function, std::uint8_t offset, unsigned size);
void write_config(PciBus& bus, std::uint16_t function, std::uint8_t offset, unsigned size, std::uint32_t value);

}  // namespace dtdgen::emulator
