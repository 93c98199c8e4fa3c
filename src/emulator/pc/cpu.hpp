// Runs a ROM's code on libx86emu, with every memory and port access served by a Machine.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

#include "emulator/pc/machine.hpp"
#include "emulator/pc/system_bios.hpp"

struct x86emu_s;

namespace dtdgen::emulator {

constexpr std::string_view kCodeIsGone = "memory that the system BIOS took back after POST";

// Why a call into the ROM did not return.
struct Halt {
  std::string_view fault;                // what the CPU met; empty if the budget ran out
  std::optional<RegisterId> waiting_on;  // the register that it polled as the budget ran out
  std::uint16_t cs = 0;
  std::uint32_t ip = 0;
};

struct Cpu {
  std::unique_ptr<x86emu_s, x86emu_s* (*)(x86emu_s*)> core;
  std::uint64_t budget = 0;    // instructions for all calls together; a REP counts each turn
  std::uint64_t executed = 0;  // never more than the budget
};

Cpu make_cpu(std::uint64_t budget);

// Calls the ROM as the system BIOS does, and leaves what it returned in `registers`.
// The machine must have had install_system_bios().
std::optional<Halt> call_rom(Cpu& cpu, Machine& machine, Entry entry, CallRegisters& registers);

}  // namespace dtdgen::emulator
