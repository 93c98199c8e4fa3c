// The header of an option ROM (PCI Firmware Specification 3.0, section 5.1).
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "support/bytes.hpp"

namespace dtdgen {

// The header gives the ROM's length in blocks.
constexpr std::size_t kRomBlocksAt = 2;
constexpr std::size_t kRomUnit = 512;

// The "PCIR" structure.
struct PciData {
  std::uint16_t vendor = 0;
  std::uint16_t device = 0;
  std::size_t length = 0;      // in bytes
  std::uint8_t code_type = 0;  // 0 is x86, 3 is EFI
  bool is_last = false;
  std::uint8_t revision = 0;  // from 3 on, the ROM can be told to move as it starts
};

struct OptionRom {
  std::size_t offset = 0;      // in the file
  std::size_t length = 0;      // as the header states it: the bytes that are loaded and summed
  std::size_t present = 0;     // how many of those the file holds
  std::optional<PciData> pci;  // an ISA ROM has none
  std::uint8_t sum = 0;

  [[nodiscard]] bool is_truncated() const { return present < length; }
  // Only these run under a BIOS, and only these have a checksum.
  [[nodiscard]] bool is_x86() const { return !pci || pci->code_type == 0; }
  [[nodiscard]] bool contains(std::size_t at) const { return at >= offset && at - offset < length; }
};

// Empty where no ROM starts at `offset`. 55 AA alone counts only at the start of the file.
std::optional<OptionRom> parse_option_rom(ByteView file, std::size_t offset);

// Whether 00h or FFh comes before the last byte of a ROM that is whole.
bool ends_in_padding(ByteView file, const OptionRom& rom);

// Refuses a ROM of which the file holds only a part.
void require_whole(const OptionRom& rom, const std::string& file);

// "Intel 8086:27a2", "1234:1111", or "ISA" for a ROM without PCI data.
std::string device_name(const OptionRom& rom);

}  // namespace dtdgen
