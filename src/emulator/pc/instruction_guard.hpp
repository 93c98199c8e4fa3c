// Looks at an instruction before libx86emu runs it, for those that would harm the host.
//
// libx86emu 3.5 trusts its guest. It divides on the host without checking AAM's base or IDIV's overflow (SIGFPE),
// writes a word for every LOCK or REP prefix into a fixed buffer, never leaves a segment full of prefixes, and runs a
// whole REP loop as one instruction.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace dtdgen::emulator {

// The longest instruction that an x86 accepts (Intel SDM volume 2, section 2.3.11).
constexpr unsigned kMaxInstructionSize = 15;

struct NextInstruction {
  // From CS:IP on; one more than the longest, so that a byte follows any opcode.
  std::array<std::uint8_t, kMaxInstructionSize + 1> bytes{};
  bool code32 = false;  // operands and addresses are 32 bits unless a prefix says otherwise
  std::uint32_t eax = 0;
  std::uint32_t ecx = 0;
  std::uint32_t edx = 0;
};

struct Clearance {
  std::string_view objection;  // what the instruction is, if it must not run; else empty
  std::uint64_t cost = 1;      // its share of the budget: one, and one more for each repeat
  unsigned stored_size = 0;    // of a REP STOS with 16-bit addresses: the bytes of each turn
};

// False if an instruction that starts with this byte is always harmless and costs one.
bool needs_check(std::uint8_t first_byte);

Clearance check_instruction(const NextInstruction& next);

}  // namespace dtdgen::emulator
