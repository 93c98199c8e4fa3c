// Code that libx86emu would crash or hang on must end in a Halt.
#include "emulator/pc/cpu.hpp"

#include <doctest/doctest.h>

#include <ostream>

#include "support/bytes.hpp"

namespace dtdgen::emulator {
namespace {

constexpr std::uint64_t kSmallBudget = 100'000;
constexpr std::uint8_t kRetf = 0xcb;

struct Ran {
  std::optional<Halt> halt;
  CallRegisters registers;
  std::uint64_t executed;
};

// Runs `code` as a ROM's POST, with a far return after it.
Ran run_code(Bytes code) {
  code.insert(code.begin(), {0x55, 0xaa, 0x80});
  code.push_back(kRetf);
  Machine machine = make_machine({"test", gen3, 0x8108}, code);
  install_system_bios(machine);
  Cpu cpu = make_cpu(kSmallBudget);
  CallRegisters registers;
  const auto halt = call_rom(cpu, machine, Entry::post, registers);
  return {halt, registers, cpu.executed};
}

std::string_view fault_of(const Bytes& code) {
  return run_code(code).halt.value().fault;
}

TEST_CASE("cpu: divisions that would trap on the host") {
  CHECK(fault_of({0xd4, 0x00}) == "a divide error");  // aam 0
  CHECK(fault_of({0xf7, 0xf3}) == "a divide error");  // div bx, which is 0
  // mov dx, 8000h; dec bx; idiv bx
  CHECK(fault_of({0xba, 0x00, 0x80, 0x4b, 0xf7, 0xfb}) == "a divide error");
  // The same with a doubled size prefix, and then with 32 bits.
  CHECK(fault_of({0xba, 0x00, 0x80, 0x4b, 0x66, 0x66, 0xf7, 0xfb}) == "a divide error");
  CHECK(fault_of({0x66, 0xba, 0, 0, 0, 0x80, 0x66, 0x4b, 0x66, 0xf7, 0xfb}) == "a divide error");
  // mov ax, 6; dec bx; idiv bx
  CHECK(run_code({0xb8, 0x06, 0x00, 0x4b, 0xf7, 0xfb}).registers.eax == 0xfffa);
}

TEST_CASE("cpu: an instruction has at most 15 bytes") {
  Bytes code(14, 0xf3);
  code.push_back(0x90);
  CHECK_FALSE(run_code(code).halt);
  CHECK(fault_of(Bytes(15, 0xf3)) == "an instruction of more than 15 bytes");
  CHECK(fault_of(Bytes(0x10000, 0xf0)) == "an instruction of more than 15 bytes");
}

TEST_CASE("cpu: the guard follows an instruction around the end of its segment") {
  CHECK(fault_of({0xb8, 0x00, 0x10, 0x8e, 0xd8,  // DS = 1000h
                  0xc6, 0x06, 0xff, 0xff, 0xd4,  // AAM at the last byte; its base is the 0 at offset 0
                  0xb8, 0x00, 0x20, 0x8e, 0xd8,  // DS = 2000h
                  0xc6, 0x06, 0x00, 0x00, 0x0a,  // a harmless base where memory goes on
                  0xea, 0xff, 0xff, 0x00, 0x10}) == "a divide error");
}

TEST_CASE("cpu: every turn of a REP counts against the budget") {
  CHECK(run_code({0xb9, 0xe8, 0x03, 0xf3, 0xac}).executed == 1005);  // call; mov cx, 1000; rep lodsb; retf; hlt
  const Ran huge = run_code({0x66, 0x49, 0x67, 0xf3, 0xaa});         // dec ecx; a32 rep stosb
  CHECK(huge.halt.value().fault.empty());
  CHECK(huge.executed == 2);
}

TEST_CASE("cpu: other faults are named, with their place") {
  const Halt halt = run_code({0x90, 0x0f, 0x0b}).halt.value();  // nop; ud2
  CHECK(halt.fault == "an instruction that the emulator does not know");
  CHECK(halt.cs == 0xc000);
  CHECK(halt.ip == 4);
  CHECK(fault_of({0xf4}) == "a HLT instruction");
  CHECK(fault_of({0x0f, 0x10, 0xc0}) == "an MMX or SSE instruction");
  CHECK(fault_of({0xa1, 0xff, 0xff}) == "a protection fault");  // a word at the segment's last byte
  CHECK(fault_of({0xea, 0x20, 0x00, 0xff, 0xff}) == "a jump to where there is no memory");
}

TEST_CASE("cpu: nothing of the host shows in an MSR or in CPUID") {
  CHECK(run_code({0xb1, 0x12, 0x0f, 0x32}).registers.eax == 0);  // libx86emu keeps the host's TSC in MSR 12h
  CHECK(run_code({0x4b, 0x0f, 0xa2}).registers.ebx == 0);
  // Resetting the time stamp counter in a loop does not reset the budget.
  CHECK(run_code({0xb1, 0x10, 0x0f, 0x30, 0xeb, 0xfc}).executed == kSmallBudget);
}

TEST_CASE("cpu: a stuck ROM is reported with the port that it polls, not the timer that it delays on") {
  const Halt halt = run_code({0xe4, 0x61, 0xe4, 0x61, 0xe4, 0x64, 0xeb, 0xf8}).halt.value();
  CHECK(halt.fault.empty());
  CHECK(halt.waiting_on == RegisterId{Space::port, 0x64});
  CHECK_FALSE(run_code({0xeb, 0xfe}).halt.value().waiting_on);
}

TEST_CASE("system BIOS: picks the panel as the boot display, and serves the PCI BIOS") {
  const CallRegisters boot = run_code({0xb8, 0x35, 0x5f, 0xcd, 0x15}).registers;
  CHECK(boot.eax == 0x005f);
  CHECK(boot.ecx == 8);
  CHECK(run_code({0xb8, 0x40, 0x5f, 0xcd, 0x15}).registers.carry);  // the panel slot stays the VBT's
  // AX = B10Ah, BX = 0010h: read the ids of 00:02.0
  CHECK(run_code({0xb8, 0x0a, 0xb1, 0xb3, 0x10, 0xcd, 0x1a}).registers.ecx == 0x81088086);
  // AX = B103h, ECX = 030000h: find the VGA controller
  CHECK(run_code({0xb8, 0x03, 0xb1, 0x66, 0xb9, 0, 0, 3, 0, 0xcd, 0x1a}).registers.ebx == 0x0010);
  // The same after "inc si": there is no second one, which is AH = 86h
  CHECK(run_code({0x46, 0xb8, 0x03, 0xb1, 0x66, 0xb9, 0, 0, 3, 0, 0xcd, 0x1a}).registers.eax == 0x8603);
}

}  // namespace
}  // namespace dtdgen::emulator
