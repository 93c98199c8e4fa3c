// The system BIOS as a video ROM meets it: interrupt vectors, the data area, and two services.
#pragma once

#include <cstdint>

#include "emulator/pc/machine.hpp"

namespace dtdgen::emulator {

// The registers that a BIOS call takes and returns.
struct CallRegisters {
  std::uint32_t eax = 0;
  std::uint32_t ebx = 0;
  std::uint32_t ecx = 0;
  std::uint32_t edx = 0;
  std::uint16_t si = 0;
  std::uint16_t di = 0;
  std::uint16_t es = 0;
  bool carry = false;
  std::uint16_t bp = 0;
  std::uint16_t ds = 0;

  bool operator==(const CallRegisters&) const = default;
};

constexpr std::uint16_t kSystemBiosSegment = kSystemBiosAddress >> 4U;

// The ways into a video ROM, as offsets of code in the system BIOS that calls and then halts.
enum class Entry : std::uint16_t {
  post = 0xe000,
  int10 = 0xe010,
  far_call = 0xe020,
  failed_boot = 0xe030,  // INT 18h
  boot = 0xe040,         // INT 19h
};

// The offset of the HLT that the call at `entry` returns to. The last two do not return: their HLT is the system
// BIOS's own handler.
std::uint16_t return_offset(Entry entry);

// Makes Entry::far_call lead to `target`, which has its segment in the high half.
void aim_far_call(Machine& machine, std::uint32_t target);

// Writes the calling code and the data area, and points every other vector at an IRET.
void install_system_bios(Machine& machine);

// Makes F000:E6F2, where the IBM PC has it, lead to the handler of INT 19h. That is all which a ROM can go on to if it
// finds the vector hooked by an earlier copy of itself. At power-on it is missing, so that a ROM must keep the vector.
void add_fixed_boot_entry(Machine& machine);

enum class HeldKey { none, shift, escape };

// Leaves in the data area what the keyboard's interrupt would.
void hold_key(Machine& machine, HeldKey key);

// Answers INT 15h (Intel's hooks) and INT 1Ah (PCI BIOS). False for any other interrupt.
bool serve_interrupt(Machine& machine, std::uint8_t number, CallRegisters& registers);

}  // namespace dtdgen::emulator
