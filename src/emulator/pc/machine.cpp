#include "emulator/pc/machine.hpp"

#include <algorithm>

namespace dtdgen::emulator {
namespace {

// PCI configuration mechanism 1 (PCI Local Bus 3.0, section 3.2.2.3.2).
constexpr std::uint16_t kConfigAddressPort = 0xcf8;
constexpr std::uint16_t kConfigDataPort = 0xcfc;

// The I/O BAR is a register index and a data port. An index with bit 0 set means the GTT.
constexpr std::uint16_t kIndexPort = kIoBar;
constexpr std::uint16_t kDataPort = kIoBar + 4;
constexpr std::uint32_t kGttIndex = 1;

constexpr std::uint32_t all_ones(unsigned size) {
  return size >= 4 ? 0xffffffffU : (1U << (8 * size)) - 1;
}

// The part of a 32-bit register that an access of `size` bytes at `address` covers.
std::uint32_t extract(std::uint32_t whole, std::uint32_t address, unsigned size) {
  return (whole >> (8 * (address % 4))) & all_ones(size);
}

std::uint32_t merge(std::uint32_t whole, std::uint32_t address, unsigned size, std::uint32_t part) {
  const unsigned shift = 8 * (address % 4);
  const std::uint32_t mask = all_ones(size) << shift;
  return (whole & ~mask) | ((part << shift) & mask);
}

std::uint32_t read_mmio(Machine& machine, std::uint32_t offset, unsigned size) {
  const std::uint32_t aligned = offset & ~3U;
  if (aligned >= kMmioSize) {
    return 0;
  }
  log_read(machine.log, {Space::mmio, aligned});
  return extract(read_register(machine.gpu, aligned), offset, size);
}

void write_mmio(Machine& machine, std::uint32_t offset, unsigned size, std::uint32_t part) {
  const std::uint32_t aligned = offset & ~3U;
  if (aligned >= kMmioSize) {
    return;
  }
  const std::uint32_t value = merge(stored_at(machine.gpu, aligned), offset, size, part);
  log_write(machine.log, {Space::mmio, aligned}, value);
  write_register(machine.gpu, aligned, value);
}

bool is_in_window(std::uint32_t address) {
  return address >= kVgaWindowStart && address < kVgaWindowEnd;
}

std::optional<std::uint32_t> video_offset(const Machine& machine, std::uint32_t address) {
  if (is_in_window(address)) return window_offset(machine.vga, address);
  return address - kApertureBar < kApertureSize ? std::optional(address - kApertureBar) : std::nullopt;
}

std::uint8_t read_byte(const Machine& machine, std::uint32_t address) {
  if (address < kMemorySize && !is_in_window(address)) return machine.memory[address];
  const auto offset = video_offset(machine, address);
  return offset ? machine.video_memory.read(*offset) : 0xff;
}

void write_byte(Machine& machine, std::uint32_t address, std::uint8_t value) {
  if (address < (machine.roms_are_writable ? kSystemBiosAddress : kRomAddress) && !is_in_window(address)) {
    machine.memory[address] = value;
  } else {
    write_video_block(machine, address, {&value, 1});
  }
}

std::uint8_t read_port_byte(Machine& machine, std::uint16_t port) {
  log_read(machine.log, {Space::port, port});
  if (machine.gpu.register_set == chips && is_chips_port(port)) return read_chips_port(machine.chips, port);
  if (is_vga_port(machine.vga, port)) {
    return read_vga_port(machine.vga, port);
  }
  return is_timer_port(port) ? read_timer_port(machine.timers, port) : 0xff;
}

void write_port_byte(Machine& machine, std::uint16_t port, std::uint8_t value) {
  if (machine.gpu.register_set == chips && is_chips_port(port)) {
    write_chips_port(machine.chips, port, value, machine.log);
  } else if (is_vga_port(machine.vga, port)) {
    write_vga_port(machine.vga, port, value, machine.log);
  } else if (is_timer_port(port)) {
    write_timer_port(machine.timers, port);
  }
}

std::uint16_t selected_function(const PciBus& bus) {
  return static_cast<std::uint16_t>(bus.selected >> 8U);
}

std::uint8_t selected_offset(const PciBus& bus, std::uint16_t port) {
  return static_cast<std::uint8_t>((bus.selected & 0xfcU) + port % 4U);
}

std::uint32_t selected_register(const Machine& machine, std::uint16_t port) {
  const bool gtt = (machine.io_bar_index & kGttIndex) != 0;
  return gtt ? kMmioSize : (machine.io_bar_index & ~3U) + port % 4U;
}

}  // namespace

Machine make_machine(const GraphicsDevice& device, std::span<const std::uint8_t> rom, std::uint32_t address) {
  Machine machine;
  machine.memory.resize(kMemorySize);
  machine.pci = make_pci_bus(device);
  machine.gpu = make_gpu(device);
  // Inferred from traces: Gen3's ROMs take the aperture's address from GR15, which they never write.
  if (machine.gpu.is(kLikeGen3)) machine.vga.graphics.values[0x15] = kApertureBar >> 24U;
  machine.rom_start_up = address;
  std::ranges::copy(rom.first(std::min<std::size_t>(rom.size(), kRomRoom)), machine.memory.begin() + address);
  return machine;
}

std::span<const std::uint8_t> video_rom_of(const Machine& machine) {
  const ByteView rom = ByteView(machine.memory).subspan(kRomAddress);
  return rom.first(read_u16(rom, 0) == 0xaa55 ? rom[kRomBlocksAt] * kRomUnit : 0);
}

void end_post(Machine& machine) {
  const auto memory = machine.memory.begin();
  machine.rom_end = kRomAddress + static_cast<std::uint32_t>(video_rom_of(machine).size());
  machine.roms_are_writable = false;
  std::fill(memory + *machine.rom_end, memory + kSystemBiosAddress, 0xff);
  if (machine.rom_start_up != kRomAddress) std::fill_n(memory + machine.rom_start_up, kRomRoom, 0xff);
}

std::optional<std::uint32_t> add_option_rom(Machine& machine, std::span<const std::uint8_t> rom) {
  constexpr std::uint32_t kAlignment = 2048;
  const std::uint32_t address = (machine.rom_end.value() + kAlignment - 1) / kAlignment * kAlignment;
  if (address + rom.size() > kSystemBiosAddress) return std::nullopt;
  std::ranges::copy(rom, machine.memory.begin() + address);
  machine.rom_end = address + static_cast<std::uint32_t>(rom.size());
  return address;
}

PanelState panel_state_of(const Machine& machine, bool spread_at_100_mhz) {
  return machine.gpu.register_set == chips ? read_chips_panel(machine.chips, machine.vga)
                                           : read_panel_state(machine.gpu, spread_at_100_mhz);
}

bool is_taken_back(const Machine& machine, std::uint32_t address) {
  if (!machine.rom_end) return false;
  return address >= kRomAddress ? address >= *machine.rom_end && address < kSystemBiosAddress
                                : address - machine.rom_start_up < kRomRoom;
}

bool write_video_block(Machine& machine, std::uint32_t address, std::span<const std::uint8_t> bytes) {
  const auto last = static_cast<std::uint32_t>(bytes.size() - 1);
  const auto offset = video_offset(machine, address);
  if (!offset || video_offset(machine, address + last) != *offset + last) return false;
  machine.video_memory.write(*offset, bytes);
  machine.framebuffer_bytes += bytes.size();
  return true;
}

std::uint32_t read_memory(Machine& machine, std::uint32_t address, unsigned size) {
  if (size == 1 && address - kRomAddress < kRomRoom) return machine.memory[address];  // as nearly every fetch is
  if (address - kMmioBar < kMmioSize) {
    return read_mmio(machine, address - kMmioBar, size);
  }
  std::uint32_t value = 0;
  for (unsigned i = 0; i < size; ++i) value |= std::uint32_t{read_byte(machine, address + i)} << (8 * i);
  return value;
}

void write_memory(Machine& machine, std::uint32_t address, unsigned size, std::uint32_t value) {
  if (address - kMmioBar < kMmioSize) {
    write_mmio(machine, address - kMmioBar, size, value);
  } else {
    for (unsigned i = 0; i < size; ++i) {
      write_byte(machine, address + i, static_cast<std::uint8_t>(value >> (8 * i)));
    }
  }
}

std::uint32_t read_port(Machine& machine, std::uint16_t port, unsigned size) {
  const PciBus& pci = machine.pci;
  switch (port & ~3U) {
    case kConfigAddressPort:
      return extract(pci.selected, port, size);
    case kConfigDataPort:
      log_read(machine.log, {Space::port, kConfigDataPort});
      return read_config(pci, selected_function(pci), selected_offset(pci, port), size);
    case kIndexPort:
      return extract(machine.io_bar_index, port, size);
    case kDataPort:
      return read_mmio(machine, selected_register(machine, port), size);
    default:
      break;
  }
  std::uint32_t value = 0;
  for (unsigned i = 0; i < size; ++i) {
    const std::uint32_t byte = read_port_byte(machine, static_cast<std::uint16_t>(port + i));
    value |= byte << (8 * i);
  }
  return value;
}

void write_port(Machine& machine, std::uint16_t port, unsigned size, std::uint32_t value) {
  PciBus& pci = machine.pci;
  switch (port & ~3U) {
    case kConfigAddressPort:
      pci.selected = merge(pci.selected, port, size, value);
      return;
    case kConfigDataPort:
      write_config(pci, selected_function(pci), selected_offset(pci, port), size, value);
      return;
    case kIndexPort:
      machine.io_bar_index = merge(machine.io_bar_index, port, size, value);
      return;
    case kDataPort:
      write_mmio(machine, selected_register(machine, port), size, value);
      return;
    default:
      break;
  }
  for (unsigned i = 0; i < size; ++i) {
    write_port_byte(machine, static_cast<std::uint16_t>(port + i), static_cast<std::uint8_t>(value >> (8 * i)));
  }
}

}  // namespace dtdgen::emulator
