#include "emulator/display/sideband.hpp"

#include <array>

#include "emulator/display/registers.hpp"

// Units, addresses and bits are those of Linux's i915 driver (vlv_iosf_sb_reg.h).
namespace dtdgen::emulator {
namespace {

constexpr std::size_t kMostSidebandRegisters = 4096;  // a ROM cannot fill the host's memory

constexpr std::uint32_t sideband_key(std::uint32_t unit, std::uint32_t address) {
  return unit << 16U | bits(address, 15, 0);
}

constexpr std::uint32_t kPowerUnit = 0x04;
constexpr std::uint32_t kClockUnit = 0x14;
constexpr std::uint32_t kPipePower = sideband_key(kPowerUnit, 0x36);  // on Braswell with the core clock's divider
constexpr std::uint32_t kCoreClock = sideband_key(kClockUnit, 0x6b);

// A clock is twice the PLL's frequency over its divider plus one.
constexpr std::uint32_t kPllAt1600Mhz = 1;
constexpr std::uint32_t kDividerFor320Mhz = 9;

// The bits `mask` of one register are a request, which shows as done `shift` bits higher in another.
struct Echo {
  std::uint32_t request;
  std::uint32_t status;
  std::uint32_t mask;
  unsigned shift;
};

constexpr auto kEchoes = std::to_array<Echo>({
    {sideband_key(kPowerUnit, 0x60), sideband_key(kPowerUnit, 0x61), 0xffffffff, 0},  // the power gates
    {kPipePower, kPipePower, 0xffff, 16},                                             // the pipes' power and clock
    {kCoreClock, kCoreClock, 0x1f, 8},                                                // the core clock's divider
});

}  // namespace

Sideband make_sideband() {
  return {{{sideband_key(kClockUnit, 0x08), kPllAt1600Mhz}, {kCoreClock, kDividerFor320Mhz << 8U | kDividerFor320Mhz}}};
}

std::uint32_t clock_ratios(const Sideband& sideband, RegisterSet register_set) {
  const auto asked = sideband.registers.find(register_set == braswell ? kPipePower : kCoreClock);
  const std::uint32_t divider = asked == sideband.registers.end() ? 0 : bits(asked->second, 12, 8);
  return (divider != 0 ? divider : kDividerFor320Mhz) << 4U | kDividerFor320Mhz;
}

std::uint32_t peek_sideband(const Sideband& sideband, std::uint32_t unit, std::uint32_t address) {
  const auto found = sideband.registers.find(sideband_key(unit, address));
  return found == sideband.registers.end() ? 0 : found->second;
}

void send_sideband(Sideband& sideband, std::uint32_t packet, std::uint32_t address, std::uint32_t& data) {
  auto& registers = sideband.registers;
  const std::uint32_t key = sideband_key(bits(packet, 15, 8), address);
  const bool is_write = (packet & bit(16)) != 0;  // the opcodes are 0 and 6 to read, 1 and 7 to write
  if (!is_write) {
    data = registers.contains(key) ? registers[key] : 0;
    return;
  }
  if (registers.size() >= kMostSidebandRegisters) return;
  registers[key] = data;
  for (const Echo& echo : kEchoes) {
    if (echo.request != key) continue;
    std::uint32_t& status = registers[echo.status];
    status = (status & ~(echo.mask << echo.shift)) | (data & echo.mask) << echo.shift;
  }
}

}  // namespace dtdgen::emulator
