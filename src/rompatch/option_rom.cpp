#include "rompatch/option_rom.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "support/finding.hpp"

namespace dtdgen {
namespace {

constexpr std::size_t kPciPointer = 0x18;
constexpr std::size_t kPciDataSize = 0x18;
constexpr std::uint8_t kEfiCode = 3;

struct Vendor {
  std::uint16_t id;
  std::string_view name;
};
constexpr std::array<Vendor, 4> kVendors = {
    {{0x8086, "Intel"}, {0x102c, "Chips & Technologies"}, {0x1002, "AMD"}, {0x10de, "NVIDIA"}}};

std::optional<PciData> parse_pci_data(ByteView rom) {
  if (!holds(rom, kPciPointer, 2)) return std::nullopt;
  const std::size_t at = read_u16(rom, kPciPointer);
  if (!has_signature(rom, at, "PCIR") || !holds(rom, at, kPciDataSize)) return std::nullopt;
  return PciData{.vendor = read_u16(rom, at + 4),
                 .device = read_u16(rom, at + 6),
                 .length = read_u16(rom, at + 0x10) * kRomUnit,
                 .code_type = read_u8(rom, at + 0x14),
                 .is_last = (read_u8(rom, at + 0x15) & 0x80) != 0,
                 .revision = read_u8(rom, at + 0x0c)};
}

}  // namespace

std::optional<OptionRom> parse_option_rom(ByteView file, std::size_t offset) {
  if (!has_signature(file, offset, "\x55\xaa") || !holds(file, offset, 3)) return std::nullopt;
  const ByteView rest = file.subspan(offset);
  OptionRom rom{.offset = offset, .length = read_u8(rest, kRomBlocksAt) * kRomUnit, .pci = parse_pci_data(rest)};
  // An EFI image's header counts only what is initialised, and in 16 bits.
  if (rom.pci && (rom.pci->code_type == kEfiCode || rom.length == 0)) rom.length = rom.pci->length;
  if (rom.length == 0 || (!rom.pci && offset != 0)) return std::nullopt;
  rom.present = std::min(rom.length, rest.size());
  if (rom.is_x86()) rom.sum = byte_sum(rest.first(rom.present));
  return rom;
}

bool ends_in_padding(ByteView file, const OptionRom& rom) {
  constexpr std::size_t kLeastPadding = 4;
  const std::uint32_t padding = read_u32(file, rom.offset + rom.length - 1 - kLeastPadding);
  return padding == 0 || padding == 0xffffffff;
}

void require_whole(const OptionRom& rom, const std::string& file) {
  if (!rom.is_truncated()) return;
  refuse("rom-truncated", {file},
         fmt::format("the ROM at {:#x} is truncated: its header says {} bytes, but the file holds only {} of them",
                     rom.offset, rom.length, rom.present),
         "dump it again, whole");
}

std::string device_name(const OptionRom& rom) {
  if (!rom.pci) return "ISA";
  std::string id = fmt::format("{:04x}:{:04x}", rom.pci->vendor, rom.pci->device);
  for (const Vendor& vendor : kVendors) {
    if (vendor.id == rom.pci->vendor) return fmt::format("{} {}", vendor.name, id);
  }
  return id;
}

}  // namespace dtdgen
