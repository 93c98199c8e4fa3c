#include "emulator/pc/instruction_guard.hpp"

namespace dtdgen::emulator {
namespace {

constexpr std::uint8_t kTwoByteOpcode = 0x0f;
constexpr std::uint8_t kOperandSize = 0x66;
constexpr std::uint8_t kAddressSize = 0x67;
constexpr std::uint8_t kStoreBytes = 0xaa;
constexpr std::uint8_t kStoreWords = 0xab;
constexpr std::uint8_t kAam = 0xd4;
constexpr std::uint8_t kLock = 0xf0;
constexpr std::uint8_t kRepne = 0xf2;
constexpr std::uint8_t kRep = 0xf3;
constexpr std::uint8_t kUnaryGroup = 0xf7;  // IDIV when the ModRM byte's middle field is 7

bool is_prefix(std::uint8_t byte) {
  const bool segment = (byte & 0xe7U) == 0x26 || byte == 0x64 || byte == 0x65;
  return segment || byte == kOperandSize || byte == kAddressSize || byte == kLock || byte == kRepne || byte == kRep;
}

// INS and OUTS; MOVS and CMPS; STOS, LODS and SCAS.
bool is_string_opcode(std::uint8_t opcode) {
  return (opcode >= 0x6c && opcode <= 0x6f) || (opcode >= 0xa4 && opcode <= 0xa7) || (opcode >= 0xaa && opcode <= 0xaf);
}

// The bytes that one turn of a STOS writes; 0 for any other instruction.
unsigned bytes_stored_by(std::uint8_t opcode, bool operand32) {
  if (opcode == kStoreBytes) return 1;
  if (opcode != kStoreWords) return 0;
  return operand32 ? 4 : 2;
}

// libx86emu decodes part of SSE, and goes on decoding after it has found SSE switched off.
bool is_sse_opcode(std::uint8_t second_byte) {
  return (second_byte >= 0x10 && second_byte <= 0x17) || (second_byte >= 0x28 && second_byte <= 0x2f) ||
         (second_byte >= 0x50 && second_byte <= 0x7f);
}

// The most negative dividend overflows with every divisor, and with -1 it does so on the host.
bool is_most_negative_dividend(const NextInstruction& next, bool operand32) {
  return operand32 ? next.edx == 0x80000000 && next.eax == 0
                   : (next.edx & 0xffffU) == 0x8000 && (next.eax & 0xffffU) == 0;
}

}  // namespace

bool needs_check(std::uint8_t first_byte) {
  return is_prefix(first_byte) || first_byte == kAam || first_byte == kUnaryGroup || first_byte == kTwoByteOpcode;
}

Clearance check_instruction(const NextInstruction& next) {
  bool operand32 = next.code32;
  bool address32 = next.code32;
  bool repeated = false;
  unsigned at = 0;
  for (; at < kMaxInstructionSize && is_prefix(next.bytes.at(at)); ++at) {
    // A doubled size prefix cancels itself in libx86emu, unlike on a CPU.
    const std::uint8_t prefix = next.bytes.at(at);
    operand32 = operand32 != (prefix == kOperandSize);
    address32 = address32 != (prefix == kAddressSize);
    repeated = repeated || prefix == kRep || prefix == kRepne;
  }
  if (at == kMaxInstructionSize) {
    return {"an instruction of more than 15 bytes"};
  }

  const std::uint8_t opcode = next.bytes.at(at);
  const std::uint8_t operand = next.bytes.at(at + 1);
  const bool idiv = opcode == kUnaryGroup && operand / 8 % 8 == 7;
  if ((opcode == kAam && operand == 0) || (idiv && is_most_negative_dividend(next, operand32))) {
    return {"a divide error"};
  }
  if (opcode == kTwoByteOpcode && is_sse_opcode(operand)) {
    return {"an MMX or SSE instruction"};
  }
  if (repeated && is_string_opcode(opcode)) {
    const unsigned stored = address32 ? 0 : bytes_stored_by(opcode, operand32);
    return {{}, 1 + std::uint64_t{address32 ? next.ecx : next.ecx & 0xffffU}, stored};
  }
  return {};
}

}  // namespace dtdgen::emulator
