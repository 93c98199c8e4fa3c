#include "emulator/pc/cpu.hpp"

#include <algorithm>

#include "emulator/pc/instruction_guard.hpp"
#include "support/finding.hpp"

// Last, because it defines macros with names as short as `u8`.
#include <x86emu.h>

namespace dtdgen::emulator {
namespace {

constexpr std::uint16_t kStackSegment = 0x7000;
constexpr std::uint16_t kStackTop = 0xfff0;

// Reads are counted over the last instructions of the budget, to name what a stuck ROM waits on.
constexpr std::uint64_t kWatchedInstructions = 200'000;

// What libx86emu's callbacks need during one call.
struct Call {
  Cpu& cpu;
  Machine& machine;
  std::optional<Halt> stop;
};

Call& call_of(x86emu_t* emu) {
  return *static_cast<Call*>(emu->_private);
}

void halt_call(x86emu_t* emu, std::string_view fault) {
  Call& call = call_of(emu);
  call.stop = Halt{fault, std::nullopt, emu->x86.saved_cs, emu->x86.saved_eip};
  if (fault.empty()) {
    call.stop->waiting_on = most_polled(call.machine.log);
  }
  x86emu_stop(emu);
}

CallRegisters get_registers(const x86emu_regs_t& x86) {
  return {x86.R_EAX, x86.R_EBX, x86.R_ECX, x86.R_EDX, x86.R_SI, x86.R_DI, x86.R_ES, (x86.R_FLG & F_CF) != 0,
          x86.R_BP,  x86.R_DS};
}

void set_results(x86emu_regs_t& x86, const CallRegisters& registers) {
  x86.R_EAX = registers.eax;
  x86.R_EBX = registers.ebx;
  x86.R_ECX = registers.ecx;
  x86.R_EDX = registers.edx;
  x86.R_FLG = (x86.R_FLG & ~unsigned{F_CF}) | (registers.carry ? F_CF : 0);
}

// Replaces libx86emu's own handler, which allocates guest memory on demand and can use real ports.
unsigned on_access(x86emu_t* emu, std::uint32_t address, std::uint32_t* value, unsigned type) {
  Machine& machine = call_of(emu).machine;
  const unsigned width = type & 0xffU;
  const unsigned size = width == X86EMU_MEMIO_8_NOPERM ? 1 : 1U << width;
  const auto port = static_cast<std::uint16_t>(address);
  switch (type & ~0xffU) {
    case X86EMU_MEMIO_W:
      write_memory(machine, address, size, *value);
      break;
    case X86EMU_MEMIO_I:
      *value = read_port(machine, port, size);
      break;
    case X86EMU_MEMIO_O:
      write_port(machine, port, size, *value);
      break;
    default:
      *value = read_memory(machine, address, size);
      break;
  }
  return 0;
}

// The address that libx86emu will fetch an instruction's byte from: 16-bit code wraps at 64 KiB.
std::uint32_t code_address(const x86emu_regs_t& x86, unsigned index) {
  const std::uint32_t moving = (x86.mode & _MODE_CODE32) != 0 ? 0xffffffffU : 0xffffU;
  return x86.R_CS_BASE + ((x86.R_EIP & ~moving) | ((x86.R_EIP + index) & moving));
}

// Only plain memory reads the same for the guard as for the fetch that follows.
bool holds_code(std::uint32_t address) {
  return address < kVgaWindowStart || (address >= kVgaWindowEnd && address < kMemorySize);
}

Clearance check_next(const x86emu_regs_t& x86, const Machine& machine) {
  constexpr Clearance outside{"a jump to where there is no memory"};
  const std::uint32_t first = code_address(x86, 0);
  if (!holds_code(first)) {
    return outside;
  }
  if (is_taken_back(machine, first)) return {kCodeIsGone};
  if (!needs_check(machine.memory[first])) {
    return {};
  }
  NextInstruction next{{}, (x86.mode & _MODE_CODE32) != 0, x86.R_EAX, x86.R_ECX, x86.R_EDX};
  const std::uint32_t last = code_address(x86, next.bytes.size() - 1);
  if (last > first && holds_code(last)) {  // no wrap, and too short to span the VGA's window
    std::copy_n(&machine.memory[first], next.bytes.size(), next.bytes.begin());
    return check_instruction(next);
  }
  for (unsigned i = 0; i < next.bytes.size(); ++i) {
    const std::uint32_t address = code_address(x86, i);
    if (!holds_code(address)) {
      return outside;
    }
    next.bytes[i] = machine.memory[address];
  }
  return check_instruction(next);
}

// Mode sets clear megabytes by REP STOS. Into video memory that is done here at one go, which leaves libx86emu no
// turns.
void store_at_once(x86emu_regs_t& x86, Machine& machine, unsigned size) {
  const std::uint32_t length = x86.R_CX * size;
  if (length == 0 || (x86.R_FLG & F_DF) != 0 || x86.R_DI + length > 0x10000) return;
  std::vector<std::uint8_t> bytes(length);
  for (std::uint32_t i = 0; x86.R_EAX != 0 && i < length; ++i)
    bytes[i] = static_cast<std::uint8_t>(x86.R_EAX >> (8 * (i % size)));
  if (!write_video_block(machine, x86.R_ES_BASE + x86.R_DI, bytes)) return;
  x86.R_DI = static_cast<std::uint16_t>(x86.R_DI + length);
  x86.R_CX = 0;
}

int before_instruction(x86emu_t* emu) {
  Call& call = call_of(emu);
  const Clearance clearance = check_next(emu->x86, call.machine);
  const std::uint64_t left = call.cpu.budget - call.cpu.executed;
  if (!clearance.objection.empty() || clearance.cost > left) {
    halt_call(emu, clearance.objection);
    return 1;
  }
  call.cpu.executed += clearance.cost;
  if (clearance.stored_size != 0) store_at_once(emu->x86, call.machine, clearance.stored_size);
  call.machine.log.count_reads = left < kWatchedInstructions;
  return 0;
}

std::string_view exception_name(std::uint8_t number) {
  switch (number) {
    case 0:
      return "a divide error";
    case 6:
      return "an instruction that the emulator does not know";
    default:
      return "a protection fault";
  }
}

// Returns 1 for an interrupt that was dealt with, and 0 to send it through the vector table.
int on_interrupt(x86emu_t* emu, std::uint8_t number, unsigned type) {
  if (type != INTR_TYPE_SOFT) {
    halt_call(emu, exception_name(number));
    return 1;
  }
  CallRegisters registers = get_registers(emu->x86);
  if (!serve_interrupt(call_of(emu).machine, number, registers)) {
    return 0;
  }
  set_results(emu->x86, registers);
  return 1;
}

// libx86emu's own MSRs hold the host's time stamp counter. RDTSC gives the instruction count.
void on_rdmsr(x86emu_t* emu) {
  emu->x86.R_EAX = emu->x86.R_EDX = 0;
}

void on_cpuid(x86emu_t* emu) {
  emu->x86.R_EAX = emu->x86.R_EBX = emu->x86.R_ECX = emu->x86.R_EDX = 0;
}

void load(x86emu_t* emu, Entry entry, const CallRegisters& registers) {
  x86emu_regs_t& x86 = emu->x86;
  x86emu_set_seg_register(emu, &x86.seg[R_CS_INDEX], kSystemBiosSegment);
  x86emu_set_seg_register(emu, &x86.seg[R_SS_INDEX], kStackSegment);
  x86emu_set_seg_register(emu, &x86.seg[R_DS_INDEX], registers.ds);
  x86emu_set_seg_register(emu, &x86.seg[R_ES_INDEX], registers.es);
  x86.R_EIP = static_cast<std::uint16_t>(entry);
  x86.R_ESP = kStackTop;
  x86.R_ESI = registers.si;
  x86.R_EDI = registers.di;
  x86.R_EBP = registers.bp;
  x86.R_EFLG = F_ALWAYS_ON;
  set_results(x86, registers);
}

}  // namespace

Cpu make_cpu(std::uint64_t budget) {
  Cpu cpu{{x86emu_new(0, 0), x86emu_done}, budget};
  x86emu_t* emu = cpu.core.get();
  if (emu == nullptr) cannot_run("sim-no-library", {}, "libx86emu could not make a processor");
  x86emu_set_memio_handler(emu, on_access);
  x86emu_set_code_handler(emu, before_instruction);
  x86emu_set_intr_handler(emu, on_interrupt);
  x86emu_set_cpuid_handler(emu, on_cpuid);
  x86emu_set_rdmsr_handler(emu, on_rdmsr);
  x86emu_set_wrmsr_handler(emu, nullptr);
  return cpu;
}

std::optional<Halt> call_rom(Cpu& cpu, Machine& machine, Entry entry, CallRegisters& registers) {
  x86emu_t* emu = cpu.core.get();
  Call call{cpu, machine, std::nullopt};
  emu->_private = &call;
  load(emu, entry, registers);
  x86emu_run(emu, 0);

  const bool returned = emu->x86.saved_cs == kSystemBiosSegment && emu->x86.saved_eip == return_offset(entry);
  if (!call.stop && !returned) {
    halt_call(emu, "a HLT instruction");
  }
  emu->_private = nullptr;
  registers = get_registers(emu->x86);
  return call.stop;
}

}  // namespace dtdgen::emulator
