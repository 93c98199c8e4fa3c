// The device model, driven as a ROM drives it. Offsets and values are written out, from Intel's manuals and from
// what real ROMs wrote, so that a wrong constant in the model shows.
#include "emulator/pc/machine.hpp"

#include <doctest/doctest.h>

#include <initializer_list>
#include <ostream>
#include <utility>

#include "emulator/display/registers.hpp"
#include "emulator/display/scanout.hpp"

namespace dtdgen::emulator {
namespace {

using Writes = std::initializer_list<std::pair<std::uint32_t, std::uint32_t>>;

Machine machine_of(RegisterSet register_set) {
  return make_machine({"test", register_set, 0x27a2}, {});
}

void set_registers(Machine& machine, Writes writes) {
  for (const auto& [offset, value] : writes) {
    write_port(machine, kIoBar, 4, offset);
    write_port(machine, kIoBar + 4, 4, value);
  }
}

std::uint32_t get_register(Machine& machine, std::uint32_t offset) {
  write_port(machine, kIoBar, 4, offset);
  return read_port(machine, kIoBar + 4, 4);
}

// 1024x768 at 65 MHz, as the ThinkPad T60's ROM leaves pipe B.
Machine lit_gen3() {
  Machine machine = machine_of(gen3);
  set_registers(machine, {{0x6048, 0x00030e09},
                          {0x6018, 0x98026003},
                          {0x61000, 0x053f03ff},
                          {0x61004, 0x053f03ff},
                          {0x61008, 0x049f0417},
                          {0x6100c, 0x032502ff},
                          {0x61010, 0x032502ff},
                          {0x61014, 0x03080302},
                          {0x6101c, 0x027f018f},
                          {0x61230, 0x80002668},
                          {0x71008, 0x80000000},
                          {0x71400, 0x22c4008e},
                          {0x61180, 0xc0000300},
                          {0x61204, 1}});
  return machine;
}

TEST_CASE("machine: the graphics device is 00:02.0, with its I/O BAR where its generation has it") {
  for (const auto& [register_set, bar] : {std::pair{gen3, 0x14U}, std::pair{gen4, 0x20U}}) {
    Machine machine = machine_of(register_set);
    write_port(machine, 0xcf8, 4, 0x80001000);
    CHECK(read_port(machine, 0xcfc, 4) == 0x27a28086);
    CHECK(read_port(machine, 0xcfe, 2) == 0x27a2);
    write_port(machine, 0xcf8, 4, 0x80001000 + bar);
    write_port(machine, 0xcfc, 4, 0xffffffff);
    CHECK(read_port(machine, 0xcfc, 4) == kIoBar + 1);
    write_port(machine, 0xcf8, 4, 0x80001800);
    CHECK(read_port(machine, 0xcfc, 4) == 0xffffffff);
  }
}

TEST_CASE("machine: both ways to a register reach it, and a GTT index does not") {
  Machine machine = machine_of(gen3);
  set_registers(machine, {{0x60000, 0x11223344}, {0x60001, 0xffffffff}});
  write_memory(machine, kMmioBar + 0x60002, 1, 0xaa);
  CHECK(get_register(machine, 0x60000) == 0x11aa3344);
  CHECK(read_memory(machine, kMmioBar + 0x60002, 2) == 0x11aa);
}

TEST_CASE("machine: nothing answers outside its memory and registers") {
  Machine machine = machine_of(gen3);
  for (const std::uint32_t address : {0x100000U, 0x7fffffffU, 0xfffffffcU}) {
    write_memory(machine, address, 4, 0);
    CHECK(read_memory(machine, address, 4) == 0xffffffff);
  }
  set_registers(machine, {{0xfffffffc, 1}});
  CHECK(get_register(machine, 0xfffffffc) == 0);
  CHECK(read_port(machine, 0xffff, 4) == 0xffffffff);
  write_memory(machine, 0xf0000, 1, 0x5a);
  CHECK(read_memory(machine, 0xf0000, 1) == 0);
}

TEST_CASE("machine: a write reaches video memory only through the enabled window") {
  Machine machine = machine_of(gen3);
  const auto reaches = [&](std::uint32_t address) {
    write_memory(machine, address, 1, 1);
    return std::exchange(machine.framebuffer_bytes, 0) == 1;
  };
  write_port(machine, 0x3ce, 2, 0x0506);
  CHECK_FALSE(reaches(0xa0000));
  write_port(machine, 0x3c2, 1, 0x03);
  CHECK(reaches(0xaffff));
  CHECK_FALSE(reaches(0xb0000));
  write_port(machine, 0x3ce, 2, 0x0e06);
  CHECK_FALSE(reaches(0xa0000));
  CHECK(reaches(0xb8000));
}

TEST_CASE("machine: there is no monochrome adapter beside the colour one") {
  Machine machine = machine_of(gen3);
  write_port(machine, 0x3c2, 1, 0x01);
  write_port(machine, 0x3d4, 2, 0x550f);
  write_port(machine, 0x3b4, 2, 0x660f);
  CHECK(read_port(machine, 0x3d5, 1) == 0x55);
  CHECK(read_port(machine, 0x3b5, 1) == 0xff);
}

TEST_CASE("machine: status bits follow their controls") {
  Machine machine = machine_of(sandy_bridge);
  set_registers(machine, {{0x70008, 0x80000000}, {0xc7204, 1}, {0xe1100, 0x00010000}});
  CHECK(get_register(machine, 0x70008) == 0xc0000000);
  CHECK(get_register(machine, 0xc7200) == 0xc0000000);
  CHECK(get_register(machine, 0xe1100) == 0);
  set_registers(machine, {{0x70008, 0x40000000}, {0xc7204, 0}});
  CHECK(get_register(machine, 0x70008) == 0);
  CHECK(get_register(machine, 0xc7200) == 0);
}

TEST_CASE("machine: the eDP panel answers on port A's AUX channel, and other ports time out") {
  Machine machine = machine_of(haswell);
  set_registers(machine, {{0x64014, 0x90000001}, {0x64010, 0x80400000}});  // read two bytes of DPCD 0
  CHECK(get_register(machine, 0x64010) == 0x40300000);
  CHECK(get_register(machine, 0x64014) == 0x00110a00);
  set_registers(machine, {{0xe4114, 0x90000001}, {0xe4110, 0x80400000}});
  CHECK(get_register(machine, 0xe4110) == 0x50000000);
  set_registers(machine, {{0x64014, 0x900000ff}, {0x64010, 0x81f00000}});  // 256 bytes, in a message of 31
  CHECK(get_register(machine, 0x64010) == 0x50000000);
}

TEST_CASE("machine: the log of writes is bounded") {
  Machine machine = machine_of(gen3);
  machine.log.keep_writes = true;
  for (std::size_t i = 0; i < kMaxLoggedWrites + 7; ++i) set_registers(machine, {{0x60000, 0}});
  CHECK(machine.log.writes.size() == kMaxLoggedWrites);
  CHECK(machine.log.dropped_writes == 7);
}

TEST_CASE("scanout: decodes a Gen3 pipe") {
  Machine machine = lit_gen3();
  const Scanout scanout = read_panel_state(machine.gpu, true).scanout.value();
  CHECK(scanout.pipe == 'B');
  CHECK(scanout.plane == Plane::vga);
  CHECK(scanout.scaled);
  CHECK(scanout.source == Size{640, 400});
  CHECK(scanout.signal.active == Size{1024, 768});
  CHECK(scanout.signal.registers == Registers{{1343, 1023, 1343, 1047, 1183}, {805, 767, 805, 770, 776}});
  CHECK(scanout.signal.pixel_clock_khz == 65000);
  CHECK(read_panel_state(machine.gpu, false).scanout.value().signal.pixel_clock_khz == 62400);

  set_registers(machine, {{0x6018, 0x99026003}, {0x61180, 0xc000033c}});
  const Scanout dual = read_panel_state(machine.gpu, true).scanout.value();
  CHECK(dual.interface == Interface::lvds_dual);
  CHECK(dual.signal.pixel_clock_khz == 130000);
}

TEST_CASE("scanout: names the link of the chain that leaves the panel dark") {
  const auto reason_after = [](Writes writes) {
    Machine machine = lit_gen3();
    set_registers(machine, writes);
    return read_panel_state(machine.gpu, true).dark_because;
  };
  CHECK(reason_after({{0x61180, 0}}) == "no LVDS or eDP port is on");
  CHECK(reason_after({{0x61180, 0}, {0x61100, 0x80000000}}) == "the picture goes to the CRT port instead");
  CHECK(reason_after({{0x61180, 0x80000300}}) == "the port's pipe is off");
  CHECK(reason_after({{0x61204, 0}}) == "its power is off");
  CHECK(reason_after({{0x6018, 0x18026003}}) == "the DPLL makes no LVDS clock");
  CHECK(reason_after({{0x6018, 0x98006003}}) == "the DPLL makes no LVDS clock");
  CHECK(reason_after({{0x6018, 0x88026003}}) == "the pipe runs on the VGA's clock");
}

TEST_CASE("registers: a name follows the register into the PCH and onto Bay Trail") {
  CHECK(describe({Space::mmio, 0x71008}, gen3) == "register 0x71008 (PIPEBCONF)");
  CHECK(describe({Space::mmio, 0xe1180}, ivy_bridge) == "register 0xe1180 (PCH_LVDS)");
  CHECK(describe({Space::mmio, 0xc6018}, ivy_bridge) == "register 0xc6018 (PCH_DPLL_B)");
  CHECK(describe({Space::mmio, 0x6f000}, haswell) == "register 0x6f000 (HTOTAL_EDP)");
  CHECK(describe({Space::mmio, 0x1e1200}, baytrail) == "register 0x1e1200 (PP_STATUS)");
  CHECK(describe({Space::mmio, 0xe1180}, gen3) == "register 0xe1180");
  CHECK(describe({Space::port, 0x3da}, gen3) == "port 0x3da");
}

}  // namespace
}  // namespace dtdgen::emulator
