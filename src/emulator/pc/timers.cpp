#include "emulator/pc/timers.hpp"

namespace dtdgen::emulator {
namespace {

constexpr std::uint16_t kCounterPort = 0x40;
constexpr std::uint16_t kCommandPort = 0x43;
constexpr std::uint16_t kRefreshPort = 0x61;
constexpr std::uint8_t kRefreshBit = 0x10;

// Well under half the counter's range, so that a ROM can still tell a step from a wrap.
constexpr std::uint16_t kTicksPerRead = 0x2002;

// ACPI 6.5, section 4.8.3.3: 24 bits that count upwards at 3.58 MHz.
constexpr std::uint16_t kAcpiTimerPort = kAcpiBase + 8;
constexpr std::uint32_t kAcpiCounts = 1U << 24U;
constexpr std::uint32_t kAcpiTicksPerRead = 0x6006;

bool is_acpi_timer_port(std::uint16_t port) {
  return port / 4 == kAcpiTimerPort / 4;
}

}  // namespace

bool is_timer_port(std::uint16_t port) {
  return (port >= kCounterPort && port <= kCommandPort) || port == kRefreshPort || is_acpi_timer_port(port);
}

std::uint8_t read_timer_port(Timers& timers, std::uint16_t port) {
  if (is_acpi_timer_port(port)) {
    if (port == kAcpiTimerPort) timers.acpi_count = (timers.acpi_count + kAcpiTicksPerRead) % kAcpiCounts;
    return static_cast<std::uint8_t>(timers.acpi_count >> (8 * (port % 4U)));
  }
  if (port == kRefreshPort) {
    timers.refresh = !timers.refresh;
    return timers.refresh ? kRefreshBit : 0;
  }
  const bool high_byte = timers.high_byte_next;
  timers.high_byte_next = !high_byte;
  if (high_byte) {
    return static_cast<std::uint8_t>(timers.counter >> 8U);
  }
  timers.counter -= kTicksPerRead;
  return static_cast<std::uint8_t>(timers.counter);
}

void write_timer_port(Timers& timers, std::uint16_t port) {
  if (port == kCommandPort) {
    timers.high_byte_next = false;
  }
}

}  // namespace dtdgen::emulator
