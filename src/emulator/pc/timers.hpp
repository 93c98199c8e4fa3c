// The PC's time sources: the 8254 counter at port 40h, the refresh bit of port 61h, and ACPI's timer.
//
// Time passes when a ROM looks at it, and in large steps: a delay ends after few reads, and a run gives the same result
// on every host.
#pragma once

#include <cstdint>

namespace dtdgen::emulator {

constexpr std::uint16_t kAcpiBase = 0x400;  // of the power management ports

struct Timers {
  std::uint16_t counter = 0;
  bool high_byte_next = false;
  bool refresh = false;
  std::uint32_t acpi_count = 0;
};

bool is_timer_port(std::uint16_t port);
std::uint8_t read_timer_port(Timers& timers, std::uint16_t port);
void write_timer_port(Timers& timers, std::uint16_t port);

}  // namespace dtdgen::emulator
