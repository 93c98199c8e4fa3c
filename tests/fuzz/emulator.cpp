// Drives the device model with any sequence of accesses, then decodes the registers that result.
// The input is one byte for the chip, then nine for each access: its kind and size, an address and a value.
#include <array>
#include <cstddef>
#include <cstdint>

#include "emulator/display/registers.hpp"
#include "emulator/display/scanout.hpp"
#include "emulator/display/sent_settings.hpp"
#include "emulator/pc/machine.hpp"
#include "emulator/pc/system_bios.hpp"
#include "support/bytes.hpp"

namespace {

using namespace dtdgen;
using namespace dtdgen::emulator;

constexpr std::size_t kAccessSize = 9;
constexpr std::array kFamilies = {gen3,     gen4,     ironlake, sandy_bridge, ivy_bridge,  haswell,
                                  baytrail, pineview, braswell, skylake,      coffee_lake, chips};

void perform_access(Machine& machine, unsigned kind, std::uint32_t address, std::uint32_t value) {
  const unsigned size = 1U << (kind / 8 % 3);
  const auto port = static_cast<std::uint16_t>(address);
  // Chance alone would seldom hit the display registers.
  const std::uint32_t display_register = kMmioBar + display_base(machine.gpu.register_set) + address % 0x100000;
  CallRegisters registers{address, value, value, value, static_cast<std::uint16_t>(kind / 24), port};
  switch (kind % 8) {
    case 0:
      read_memory(machine, address, size);
      break;
    case 1:
      write_memory(machine, address, size, value);
      break;
    case 2:
      read_port(machine, port, size);
      break;
    case 3:
      write_port(machine, port, size, value);
      break;
    case 4:
      read_memory(machine, display_register, size);
      break;
    case 5:
      serve_interrupt(machine, size == 1 ? 0x15 : 0x1a, registers);
      break;
    default:
      write_memory(machine, display_register, size, value);
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size == 0) return 0;
  const dtdgen::ByteView input(data, size);
  Machine machine = make_machine({"fuzzed", kFamilies.at(input[0] % kFamilies.size())}, {});
  machine.gpu.edp_port = input[0] / 16U % 4U;
  machine.log.keep_writes = true;
  machine.log.count_reads = true;
  for (std::size_t at = 1; dtdgen::holds(input, at, kAccessSize); at += kAccessSize) {
    perform_access(machine, input[at], dtdgen::read_u32(input, at + 1), dtdgen::read_u32(input, at + 5));
  }
  if (const auto scanout = panel_state_of(machine, input[0] >= 0x80).scanout) {
    refresh_hz(scanout->signal);
    read_sent_settings(machine.gpu, *scanout);
  }
  if (const auto polled = most_polled(machine.log)) describe(*polled, machine.gpu.register_set);
  for (const RegisterWrite& write : machine.log.writes) name_of(write.target, machine.gpu.register_set);
  return 0;
}
