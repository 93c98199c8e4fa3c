// The way from the pipe to the panel on each chip past Gen4, and what a ROM waits for there. Each value is put together
// as Linux's i915 or gma500 driver does it, in the function named beside it.
#include <doctest/doctest.h>

#include <ostream>

#include "gpu_setup.hpp"

namespace dtdgen::emulator {
namespace {

constexpr std::uint32_t kOn = 1U << 31;

// VESA's 1024x768 at 60 Hz: intel_set_transcoder_timings().
void program_xga(Gpu& gpu, std::uint32_t transcoder) {
  program(gpu, {{0x60000 + transcoder, 1343U << 16 | 1023},
                {0x60004 + transcoder, 1343U << 16 | 1023},
                {0x60008 + transcoder, 1183U << 16 | 1047},
                {0x6000c + transcoder, 805U << 16 | 767},
                {0x60010 + transcoder, 805U << 16 | 767},
                {0x60014 + transcoder, 776U << 16 | 770}});
}

void check_xga(const Gpu& gpu) {
  const Signal signal = scanout_of(gpu).signal;
  CHECK(signal.active == Size{1024, 768});
  CHECK(signal.registers.horizontal == AxisRegisters{1343, 1023, 1343, 1047, 1183});
  CHECK(signal.registers.vertical == AxisRegisters{805, 767, 805, 770, 776});
}

std::string_view dark_cause_of(const Gpu& gpu) {
  return read_panel_state(gpu, false).dark_because;
}

std::uint32_t read_back(Gpu& gpu, std::uint32_t offset) {
  return read_register(gpu, display_base(gpu.register_set) + offset);
}

// cdv_sb_write() and vlv_sideband_rw(); opcode 0 reads and 1 writes.
void write_sideband(Gpu& gpu, std::uint32_t unit, std::uint32_t address, std::uint32_t value) {
  program(gpu, {{0x2108, address}, {0x2104, value}, {0x2100, 1U << 16 | unit << 8 | 0xf1}});
}

// LVDS on pipe B, from the PCH's DPLL A: 120 MHz x (5 x 16 + 11) / 3 / (4 x 14) = 65 MHz. ilk_compute_dpll().
Gpu pch_lvds(RegisterSet register_set, std::uint32_t pipe_select) {
  Gpu gpu = gpu_with({"", register_set}, 0,
                     {{0xe1180, kOn | pipe_select | 0x300},
                      {0xc7000, 0x80},
                      {0xc6014, kOn | 2U << 26 | 1U << 3 << 16},
                      {0xc6040, 1U << 16 | 14U << 8 | 9},
                      {0x71008, kOn},
                      {0xf1008, kOn},
                      {0xc7204, 1}});
  program_xga(gpu, 0x81000);
  return gpu;
}

TEST_CASE("PCH: LVDS has the timing of the PCH's transcoder and the clock of the DPLL that is selected") {
  // Ibex Peak selects the pipe with bit 30, and Cougar Point with bits 30 and 29.
  for (const Gpu& gpu : {pch_lvds(ironlake, 1U << 30), pch_lvds(sandy_bridge, 1U << 29)}) {
    check_xga(gpu);
    CHECK(scanout_of(gpu).pipe == 'B');
    CHECK(scanout_of(gpu).signal.pixel_clock_khz == 65'000);
  }
  Gpu gpu = pch_lvds(ivy_bridge, 1U << 29);
  program(gpu, {{0xc7000, 0x90}});  // TRANS_DPLLB_SEL: DPLL B, which is off
  CHECK(dark_cause_of(gpu) == "the DPLL makes no LVDS clock");
}

TEST_CASE("PCH: two LVDS channels, and the polarities") {
  // intel_pre_enable_lvds(): LVDS_CLKB_POWER_UP, LVDS_B0B3_POWER_UP and LVDS_VSYNC_POLARITY.
  Gpu gpu = pch_lvds(ivy_bridge, 1U << 29 | 1U << 21 | 0x3c);
  program(gpu, {{0xc6014, kOn | 2U << 26 | 1U << 24 | 1U << 3 << 16}});  // DPLLB_LVDS_P2_CLOCK_DIV_7
  const Scanout scanout = scanout_of(gpu);
  CHECK(scanout.interface == Interface::lvds_dual);
  CHECK(scanout.signal.pixel_clock_khz == 130'000);
  CHECK(scanout.signal.hsync == Polarity::positive);
  CHECK(scanout.signal.vsync == Polarity::negative);
}

TEST_CASE("PCH: the panel is dark without its pipe, its transcoder, its power or its port") {
  for (const auto& [offset, cause] :
       {std::pair(0x71008U, "the port's pipe is off"), std::pair(0xf1008U, "the port's pipe is off"),
        std::pair(0xc7204U, "its power is off"), std::pair(0xe1180U, "no LVDS or eDP port is on")}) {
    Gpu gpu = pch_lvds(sandy_bridge, 1U << 29);
    program(gpu, {{offset, 0}});
    CHECK(dark_cause_of(gpu) == cause);
  }
}

TEST_CASE("PCH: the panel fitter scales only where its window differs from the source") {
  // ilk_pfit_enable()
  Gpu gpu = pch_lvds(sandy_bridge, 1U << 29);
  program(gpu, {{0x6101c, 639U << 16 | 479}, {0x68880, kOn}, {0x68874, 640U << 16 | 480}});
  CHECK(scanout_of(gpu).source == Size{640, 480});
  CHECK(!scanout_of(gpu).scaled);
  program(gpu, {{0x68874, 1024U << 16 | 768}});
  CHECK(scanout_of(gpu).scaled);
}

TEST_CASE("PCH: port A is the CPU's, and has its own choice of two rates") {
  // intel_dp_prepare(): two lanes, and on Ivy Bridge the pipe in bits 30 and 29.
  Gpu gpu = gpu_with({"", ivy_bridge}, 0, {{0x64000, kOn | 1U << 29 | 1U << 19}, {0x71008, kOn}, {0xc7204, 1}});
  program_xga(gpu, 0x1000);
  program_m_n(gpu, 0x1000);
  check_xga(gpu);
  CHECK(scanout_of(gpu).signal.pixel_clock_khz == 148'500);
  program(gpu, {{0x64000, kOn | 1U << 29 | 1U << 19 | 1U << 16}});  // DP_PLL_FREQ_162MHZ
  CHECK(scanout_of(gpu).signal.pixel_clock_khz == 89'100);
}

TEST_CASE("PCH: the board straps either the LVDS port or port D") {
  Gpu with_lvds = gpu_with({"", ivy_bridge}, 0, {});
  CHECK(read_back(with_lvds, 0xe1180) == 1U << 1);  // LVDS_DETECTED
  CHECK(read_back(with_lvds, 0xe4300) == 0);
  Gpu with_port_d = gpu_with({"", ivy_bridge}, 3, {});
  CHECK(read_back(with_port_d, 0xe1180) == 0);
  CHECK(read_back(with_port_d, 0xe4300) == 1U << 2);   // DP_DETECTED
  CHECK(read_back(with_port_d, 0xc4000) == 1U << 23);  // SDE_PORTD_HOTPLUG_CPT
}

TEST_CASE("DDI: port A has the eDP transcoder, which names its pipe") {
  // intel_ddi_transcoder_func_reg_val_get(): DisplayPort SST, 6 bits a colour, TRANS_DDI_PVSYNC, and pipe C.
  Gpu gpu = gpu_with({"", haswell}, 0,
                     {{0x64000, kOn | 1U << 1},
                      {0x6f400, kOn | 2U << 24 | 2U << 20 | 1U << 17 | 6U << 12},
                      {0x7f008, kOn},
                      {0x46100, 2U << 29},  // PORT_CLK_SEL_LCPLL_810
                      {0xc7204, 1}});
  program_xga(gpu, 0xf000);
  program_m_n(gpu, 0xf000);
  check_xga(gpu);
  const Scanout scanout = scanout_of(gpu);
  CHECK(scanout.pipe == 'C');
  CHECK(scanout.signal.pixel_clock_khz == 89'100);
  CHECK(scanout.signal.hsync == Polarity::negative);
  CHECK(scanout.signal.vsync == Polarity::positive);
  CHECK(sent_value(gpu, Setting::colour_depth) == 18);
  CHECK(sent_value(gpu, Setting::edp_lanes) == 2);
}

TEST_CASE("DDI: port D is lit only by a transcoder that selects it as a DisplayPort") {
  Gpu gpu = gpu_with({"", haswell}, 3, {{0x64300, kOn | 1U << 1}, {0x71008, kOn}, {0x4610c, 1U << 29}, {0xc7204, 1}});
  program_xga(gpu, 0x1000);
  program_m_n(gpu, 0x1000);
  program(gpu, {{0x61400, kOn | 2U << 28 | 2U << 24}});  // port C
  CHECK(dark_cause_of(gpu) == "no LVDS or eDP port is on");
  program(gpu, {{0x61400, kOn | 3U << 28}});  // HDMI
  CHECK(dark_cause_of(gpu) == "no LVDS or eDP port is on");
  program(gpu, {{0x61400, kOn | 3U << 28 | 2U << 24}});
  check_xga(gpu);
  CHECK(scanout_of(gpu).pipe == 'B');
  CHECK(scanout_of(gpu).signal.pixel_clock_khz == 148'500);
}

TEST_CASE("DDI: a power well is on when it is asked for") {
  Gpu gpu = gpu_with({"", haswell}, 0, {});
  CHECK(read_back(gpu, 0x45400) == 0);
  program(gpu, {{0x45400, kOn}});
  CHECK(read_back(gpu, 0x45400) == (kOn | 1U << 30));
}

TEST_CASE("Bay Trail: the registers lie at 180000h, and the link's rate is the one that the panel was told") {
  // intel_dp_prepare(): port C on pipe B, two lanes, DP_SYNC_HS_HIGH.
  Gpu gpu =
      gpu_with({"", baytrail}, 2,
               {{0x64200, kOn | 1U << 30 | 1U << 19 | 1U << 3}, {0x71008, kOn}, {0x61204, 1}, {0x61208, 2U << 30}});
  program_xga(gpu, 0x1000);
  program_m_n(gpu, 0x1000);
  CHECK(stored_at(gpu, 0x1f1008) == kOn);
  CHECK(dark_cause_of(gpu) == "the eDP link has no pixel clock");
  gpu.sink.link_config = {0x0a, 0x82};
  check_xga(gpu);
  CHECK(scanout_of(gpu).pipe == 'B');
  CHECK(scanout_of(gpu).signal.pixel_clock_khz == 148'500);
  CHECK(scanout_of(gpu).signal.hsync == Polarity::positive);

  // vlv_hz_to_pwm(): 25 MHz / 16, or with CBR_PWM_CLOCK_MUX_SELECT the raw clock / 128.
  program(gpu, {{0x61350, kOn}, {0x61354, 7813U << 16}});
  CHECK(sent_value(gpu, Setting::pwm_frequency) == 200);
  program(gpu, {{0x70400, 1U << 30}, {0x61354, 1563U << 16}});
  CHECK(sent_value(gpu, Setting::pwm_frequency) == 1000);
}

TEST_CASE("Bay Trail: the power unit confirms a request over the sideband") {
  // vlv_set_power_well(): PUNIT_REG_PWRGT_CTRL, then PUNIT_REG_PWRGT_STATUS.
  Gpu gpu = gpu_with({"", baytrail}, 2, {});
  write_sideband(gpu, 0x04, 0x60, 0xc0);
  program(gpu, {{0x2104, 0}, {0x2108, 0x61}, {0x2100, 6U << 16 | 0x04U << 8 | 0xf1}});
  CHECK((read_back(gpu, 0x2100) & 1) == 0);  // not busy
  CHECK(read_back(gpu, 0x2104) == 0xc0);
}

TEST_CASE("Cedarview: the DPLL's divisors lie behind the sideband") {
  // cdv_dpll_set_clock_cdv() for n 4, m2 124, p1 4; cdv_intel_clock() gives 96 x 126 / 4 / 56 MHz.
  Gpu gpu = gpu_with({.register_set = cedarview, .quirks = {.has_one_lvds_reference = true}}, 0,
                     {{0x6018, 0xb0000000}, {0x71008, kOn}, {0x61180, 0xc0000300}, {0x61204, 1}});
  CHECK(dark_cause_of(gpu) == "the DPLL makes no LVDS clock");
  write_sideband(gpu, 0x88, 0x8028, 124U << 24);
  write_sideband(gpu, 0x88, 0x8034, 2U << 30 | 4U << 26 | 0x107);
  write_sideband(gpu, 0x88, 0x803c, 2U << 30 | 4U << 12);
  CHECK(scanout_of(gpu).signal.pixel_clock_khz == 54'000);
  CHECK(read_panel_state(gpu, true).scanout.value().signal.pixel_clock_khz == 56'250);
  write_sideband(gpu, 0x88, 0x803c, 4U << 12);  // SB_P2_10, which is for HDMI
  CHECK(dark_cause_of(gpu) == "the DPLL makes no LVDS clock");
}

}  // namespace
}  // namespace dtdgen::emulator
