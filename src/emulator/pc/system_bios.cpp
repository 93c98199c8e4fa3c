#include "emulator/pc/system_bios.hpp"

#include <algorithm>
#include <array>

namespace dtdgen::emulator {
namespace {

constexpr std::array<std::uint8_t, 6> kFarCallCode{0x9a, 0, 0, 0, 0, 0xf4};  // call far; hlt
constexpr std::array<std::uint8_t, 3> kInt10Code{0xcd, 0x10, 0xf4};          // int 10h; hlt
constexpr std::uint16_t kIretOffset = 0xff53;                                // where the IBM PC has its own
constexpr std::uint8_t kIret = 0xcf;
constexpr std::uint8_t kHlt = 0xf4;
constexpr std::uint16_t kBootHandlerAt = 8;  // past the entry of INT 18h or 19h, where no return leads

// The BIOS data area.
constexpr std::uint32_t kEquipmentWord = 0x410;
constexpr std::uint32_t kColour80x25 = 0x20;
constexpr std::uint32_t kBaseMemoryKib = 0x413;
constexpr std::uint32_t kShiftFlags = 0x417;
constexpr std::uint32_t kKeyBufferHead = 0x41a;
constexpr std::uint32_t kKeyBufferTail = 0x41c;
constexpr std::uint32_t kKeyBuffer = 0x41e;

// Intel's INT 15h hooks. A hook that is left unanswered makes the ROM follow its own tables.
constexpr std::uint16_t kHookDone = 0x005f;
constexpr std::uint16_t kLocalFlatPanel = 0x0008;
constexpr std::uint16_t kHookUnsupported = 0x8600;

// INT 1Ah functions and return codes (PCI BIOS Specification 2.1, section 4).
constexpr std::uint16_t kPciBiosPresent = 0xb101;
constexpr std::uint16_t kFindDevice = 0xb102;
constexpr std::uint16_t kFindClass = 0xb103;
constexpr std::uint16_t kReadConfigByte = 0xb108;   // then word and dword
constexpr std::uint16_t kWriteConfigByte = 0xb10b;  // then word and dword
constexpr std::uint8_t kSuccessful = 0x00;
constexpr std::uint8_t kFunctionNotSupported = 0x81;
constexpr std::uint8_t kDeviceNotFound = 0x86;

std::uint16_t low_word(std::uint32_t value) {
  return static_cast<std::uint16_t>(value);
}

void set_low(std::uint32_t& whole, unsigned size, std::uint32_t part) {
  whole = size == 4 ? part : (whole >> (8 * size) << (8 * size)) | part;
}

std::optional<std::uint16_t> hook_answer(const BiosAnswers& answers, std::uint16_t hook) {
  if (const auto given = answers.given(); given.contains(hook)) return given.at(hook);
  if (hook == kBootDisplayHook && answers.has_panel) return kLocalFlatPanel;
  return std::nullopt;
}

void serve_hook(Machine& machine, CallRegisters& registers) {
  const std::uint16_t hook = low_word(registers.eax);
  auto answer = hook_answer(machine.answers, hook);
  if (machine.gpu.register_set == chips && hook == kPanelSlotHook && machine.answers.panel_slot)
    answer = machine.answers.panel_slot;  // from 0
  if (hook >= kFirstHook && hook <= kLastHook) machine.hook_calls[hook] = answer;
  if (answer) set_low(registers.ecx, 2, *answer);
  set_low(registers.eax, 2, answer ? kHookDone : kHookUnsupported);
  registers.carry = !answer;
}

// SI counts the matches from 0, and a caller raises it until nothing more is found.
std::uint8_t search_bus(const PciBus& bus, CallRegisters& registers, std::uint8_t offset, unsigned size,
                        std::uint32_t wanted) {
  unsigned matches = 0;
  for (const PciFunction& function : bus.functions) {
    if (read_config(bus, function.address, offset, size) != wanted) continue;
    if (matches++ == registers.si) {
      set_low(registers.ebx, 2, function.address);
      return kSuccessful;
    }
  }
  return kDeviceNotFound;
}

std::uint8_t serve_pci_bios(PciBus& bus, CallRegisters& registers) {
  const std::uint16_t call = low_word(registers.eax);
  const std::uint16_t function = low_word(registers.ebx);
  const auto offset = static_cast<std::uint8_t>(registers.di);
  if (call == kPciBiosPresent) {
    set_low(registers.eax, 1, 1);       // configuration mechanism 1
    set_low(registers.ebx, 2, 0x0210);  // version 2.10
    set_low(registers.ecx, 1, 0);       // the last bus
    registers.edx = 0x20494350;         // "PCI "
    return kSuccessful;
  }
  if (call == kFindDevice) {
    return search_bus(bus, registers, 0, 4, registers.ecx << 16U | low_word(registers.edx));
  }
  if (call == kFindClass) {
    return search_bus(bus, registers, 9, 3, registers.ecx & 0xffffffU);
  }
  if (call >= kReadConfigByte && call < kReadConfigByte + 3) {
    const unsigned size = 1U << unsigned(call - kReadConfigByte);
    set_low(registers.ecx, size, read_config(bus, function, offset, size));
    return kSuccessful;
  }
  if (call >= kWriteConfigByte && call < kWriteConfigByte + 3) {
    write_config(bus, function, offset, 1U << unsigned(call - kWriteConfigByte), registers.ecx);
    return kSuccessful;
  }
  return kFunctionNotSupported;
}

void write_far_call(Machine& machine, Entry entry, std::uint32_t target) {
  const auto code = std::span(machine.memory).subspan(kSystemBiosAddress + static_cast<unsigned>(entry));
  std::ranges::copy(kFarCallCode, code.begin());
  write_uint(code, 1, 4, target);
}

void install_boot_interrupt(Machine& machine, Entry entry, std::uint8_t number) {
  const auto bios = machine.memory.begin() + kSystemBiosAddress;
  std::ranges::copy(std::array<std::uint8_t, 3>{0xcd, number, kHlt}, bios + static_cast<int>(entry));
  bios[return_offset(entry)] = kHlt;
  write_memory(machine, number * 4U, 2, return_offset(entry));
}

}  // namespace

void aim_far_call(Machine& machine, std::uint32_t target) {
  write_far_call(machine, Entry::far_call, target);
}

std::uint16_t return_offset(Entry entry) {
  if (entry == Entry::boot || entry == Entry::failed_boot)
    return static_cast<std::uint16_t>(static_cast<std::uint16_t>(entry) + kBootHandlerAt);
  const std::size_t size = entry == Entry::int10 ? kInt10Code.size() : kFarCallCode.size();
  return static_cast<std::uint16_t>(static_cast<std::size_t>(entry) + size - 1);
}

void install_system_bios(Machine& machine) {
  const auto bios = machine.memory.begin() + kSystemBiosAddress;
  write_far_call(machine, Entry::post, machine.rom_start_up << 12U | 3U);
  std::ranges::copy(kInt10Code, bios + static_cast<int>(Entry::int10));
  bios[kIretOffset] = kIret;
  for (std::uint32_t vector = 0; vector < 256; ++vector) {
    write_memory(machine, vector * 4, 2, kIretOffset);
    write_memory(machine, vector * 4 + 2, 2, kSystemBiosSegment);
  }
  install_boot_interrupt(machine, Entry::failed_boot, 0x18);
  install_boot_interrupt(machine, Entry::boot, 0x19);
  write_memory(machine, kEquipmentWord, 2, kColour80x25);
  write_memory(machine, kBaseMemoryKib, 2, 640);
  hold_key(machine, HeldKey::none);
}

void add_fixed_boot_entry(Machine& machine) {
  constexpr std::uint16_t kFixedBootEntry = 0xe6f2;
  const auto code = std::span(machine.memory).subspan(kSystemBiosAddress + kFixedBootEntry);
  code[0] = 0xea;  // jmp far
  write_uint(code, 1, 2, return_offset(Entry::boot));
  write_uint(code, 3, 2, kSystemBiosSegment);
}

void hold_key(Machine& machine, HeldKey key) {
  constexpr std::uint32_t kLeftShift = 0x02;
  constexpr std::uint32_t kEscape = 0x011b;  // its scan code and its character
  constexpr std::uint32_t kFirstKey = kKeyBuffer % 0x400;
  write_memory(machine, kShiftFlags, 1, key == HeldKey::shift ? kLeftShift : 0);
  write_memory(machine, kKeyBuffer, 2, kEscape);
  write_memory(machine, kKeyBufferHead, 2, kFirstKey);
  write_memory(machine, kKeyBufferTail, 2, key == HeldKey::escape ? kFirstKey + 2 : kFirstKey);
}

bool serve_interrupt(Machine& machine, std::uint8_t number, CallRegisters& registers) {
  if (number == 0x15) {
    serve_hook(machine, registers);
    return true;
  }
  if (number == 0x1a) {
    const std::uint32_t status = serve_pci_bios(machine.pci, registers);
    registers.eax = (registers.eax & 0xffff00ffU) | status << 8U;
    registers.carry = status != kSuccessful;
    return true;
  }
  return false;
}

}  // namespace dtdgen::emulator
