#include "emulator/display/chips_display.hpp"

#include <doctest/doctest.h>

#include "emulator/pc/machine.hpp"

namespace dtdgen::emulator {
namespace {

void write_indexed(Machine& machine, std::uint16_t port, unsigned index, const Bytes& values) {
  for (const std::uint8_t value : values) write_port(machine, port, 2, index++ | unsigned{value} << 8U);
}

TEST_CASE("chips: the registers of VESA's 800x600 decode to it") {
  Machine machine = make_machine({"test", chips, 0x00c0, 0x102c}, {});
  write_indexed(machine, 0x3d0, 0x20, {0x63, 0x68, 0x18, 0x7f, 0x67, 0x00, 0x00, 0x0f});
  write_indexed(machine, 0x3d0, 0x30, {0x57, 0x58, 0x0c, 0x72, 0x00, 0x22, 0x02, 0x98});
  write_indexed(machine, 0x3d0, 0x03, {0x08});
  write_indexed(machine, 0x3d6, 0xc8, {0x79, 0x09, 0x00, 0x24});
  CHECK_FALSE(read_chips_panel(machine.chips, machine.vga).scanout);
  write_indexed(machine, 0x3d0, 0x01, {0x02});
  const Signal signal = read_chips_panel(machine.chips, machine.vga).scanout.value().signal;
  CHECK(signal.registers == Registers{{1055, 799, 1055, 839, 967}, {627, 599, 627, 600, 604}});
  CHECK(signal.pixel_clock_khz == 40026);
  CHECK(signal.hsync == Polarity::positive);
}

}  // namespace
}  // namespace dtdgen::emulator
