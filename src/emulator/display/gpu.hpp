// The graphics device's 32-bit registers.
//
// A register reads back what was written, but for the status bits that a ROM waits on: those are rows in the tables
// of gpu.cpp. The hardware is always ready, and nothing takes time.
#pragma once

#include <array>
#include <cstdint>
#include <map>

#include "emulator/display/edp_sink.hpp"
#include "emulator/display/sideband.hpp"
#include "rompatch/chip.hpp"

namespace dtdgen::emulator {

constexpr std::uint32_t kMmioSize = 0x200000;

using RegisterPage = std::array<std::uint32_t, 256>;

struct Gpu {
  RegisterSet register_set = gen3;
  Quirks quirks;
  std::map<std::uint32_t, RegisterPage> pages;  // by number, made when first written
  unsigned edp_port = 0;                        // that the board has wired to `sink`; 0 is port A
  EdpSink sink;
  Sideband sideband;
  std::uint32_t ticks = 0;     // reads of the scan line and frame counters, which is what advances them
  std::uint64_t switches = 0;  // how often a pipe, a plane or the LVDS port went on or off

  [[nodiscard]] bool is(unsigned register_sets) const { return (register_set & register_sets) != 0; }
};

// The registers as the chip and the system BIOS leave them before the video ROM runs.
Gpu make_gpu(const GraphicsDevice& device);

// An access by the ROM, at a multiple of 4 below kMmioSize.
std::uint32_t read_register(Gpu& gpu, std::uint32_t address);
void write_register(Gpu& gpu, std::uint32_t address, std::uint32_t value);

// What was last written, without the side effects of a read. peek() takes an offset of registers.hpp.
std::uint32_t stored_at(const Gpu& gpu, std::uint32_t address);
std::uint32_t peek(const Gpu& gpu, std::uint32_t offset);

}  // namespace dtdgen::emulator
