// The PC that a ROM sees: its memory and I/O ports, and the devices behind them.
//
// Every access by the ROM ends in one of the four functions below, for any address and any value.
// They touch nothing but the Machine, whose size is bounded.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "emulator/display/chips_display.hpp"
#include "emulator/display/gpu.hpp"
#include "emulator/display/register_log.hpp"
#include "emulator/display/vga.hpp"
#include "emulator/display/video_memory.hpp"
#include "emulator/pc/bios_answers.hpp"
#include "emulator/pc/pci.hpp"
#include "emulator/pc/timers.hpp"
#include "rompatch/chip.hpp"

namespace dtdgen::emulator {

constexpr std::uint32_t kRomAddress = 0xc0000;         // shadow RAM, writable until POST is over
constexpr std::uint32_t kRomStagingAddress = 0x40000;  // where a PCI 3.0 ROM that is told to move starts
constexpr std::uint32_t kRomRoom = 0x20000;
constexpr std::uint32_t kSystemBiosAddress = 0xf0000;  // read-only to the ROM
constexpr std::uint32_t kMemorySize = 0x100000;

struct Machine {
  std::vector<std::uint8_t> memory;
  PciBus pci;
  Gpu gpu;
  ChipsDisplay chips;  // in the place of `gpu`, for that register set
  Vga vga;
  VideoMemory video_memory;
  Timers timers;
  BiosAnswers answers;
  HookCalls hook_calls;
  RegisterLog log;
  std::optional<std::uint32_t> rom_end;      // once POST is over: the address past what is left of the ROMs
  bool roms_are_writable = true;             // while one of them starts
  std::uint32_t rom_start_up = kRomAddress;  // where POST is called
  std::uint32_t io_bar_index = 0;            // the register that the I/O BAR's data port reaches
  std::uint64_t framebuffer_bytes = 0;       // bytes written that reached video memory
};

// A machine at power-on, with `rom` at `address`. An option ROM is under 128 KiB, and so fits.
Machine make_machine(const GraphicsDevice& device, std::span<const std::uint8_t> rom,
                     std::uint32_t address = kRomAddress);

// Does what a system BIOS does when POST has returned: it takes back
// all memory past the length that the ROM at C0000h now states, and write-protects the rest.
void end_post(Machine& machine);

// The ROM at C0000h, by the length that it now states; empty if there is none.
std::span<const std::uint8_t> video_rom_of(const Machine& machine);

// After end_post(): puts another ROM behind those that are there, and returns its address. Empty if it does not fit.
std::optional<std::uint32_t> add_option_rom(Machine& machine, std::span<const std::uint8_t> rom);

// What the panel is sent, by either kind of display; see read_panel_state().
PanelState panel_state_of(const Machine& machine, bool spread_at_100_mhz = false);

// Whether end_post() took `address` from the ROM.
bool is_taken_back(const Machine& machine, std::uint32_t address);

// Writes one byte or more at once, if all of them reach video memory; else none, and returns false.
bool write_video_block(Machine& machine, std::uint32_t address, std::span<const std::uint8_t> bytes);

// `size` is 1, 2 or 4 bytes. Where nothing answers, a read gives all ones and a write is lost.
std::uint32_t read_memory(Machine& machine, std::uint32_t address, unsigned size);
void write_memory(Machine& machine, std::uint32_t address, unsigned size, std::uint32_t value);
std::uint32_t read_port(Machine& machine, std::uint16_t port, unsigned size);
void write_port(Machine& machine, std::uint16_t port, unsigned size, std::uint32_t value);

}  // namespace dtdgen::emulator
