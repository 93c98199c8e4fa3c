// What the registers mean. Each value is put together as Linux's i915 driver does it, from the function named beside
// it.
#include <doctest/doctest.h>

#include <ostream>
#include <utility>
#include <vector>

#include "emulator/boot/capacity_check.hpp"
#include "emulator/display/registers.hpp"
#include "emulator/display/sent_settings.hpp"
#include "gpu_setup.hpp"

namespace dtdgen::emulator {
namespace {

Gpu old_lvds(RegisterSet register_set, Quirks quirks = {}) {
  return gpu_with(
      {.register_set = register_set, .quirks = quirks}, 0,
      {{0x6048, 0x00030e09}, {0x6018, 0x98020000}, {0x71008, 1U << 31}, {0x61180, 0xc0000300}, {0x61204, 1}});
}

Gpu ddi_edp(const GraphicsDevice& device) {
  Gpu gpu = gpu_with(device, 0,
                     {{0x64000, 0x80000002},
                      {0x6f400, 0x82010002},
                      {0x7f008, 1U << 31},
                      {0xc7204, 7},
                      {0x46100, 1U << 29},
                      {0x46010, 1U << 31},
                      {0x6c058, 0x03},
                      {0x6c05c, 0x01}});
  program_m_n(gpu, 0xf000);
  return gpu;
}

std::vector<std::uint8_t> dpcd(EdpSink& sink, std::uint16_t address, std::uint8_t count) {
  const std::vector<std::uint8_t> request = {0x90, static_cast<std::uint8_t>(address >> 8U),
                                             static_cast<std::uint8_t>(address), static_cast<std::uint8_t>(count - 1)};
  const auto reply = answer_aux(sink, request);
  return {reply.begin() + 1, reply.end()};
}

TEST_CASE("decoding: Pineview's DPLL has a ring counter for N and one counter for M") {
  // pnv_dpll_compute_fp() and i9xx_dpll() for n 4, m2 124, p1 4; pnv_calc_dpll_params() gives 96 x 126 / 4 / 56 MHz.
  Gpu gpu = old_lvds(pineview);
  program(gpu, {{0x6048, (1U << 4) << 16 | 124}, {0x6018, 0x98000000 | (1U << 3) << 15}});
  CHECK(scanout_of(gpu).signal.pixel_clock_khz == 54000);
  CHECK(!scanout_of(gpu).dpll.value().m1);
  program(gpu, {{0x6048, (1U << 6) << 16 | 110}, {0x6018, 0x98006000 | 1U << 15}});  // p1 1, spread spectrum
  CHECK(read_panel_state(gpu, true).scanout.value().signal.pixel_clock_khz == 133333);
  program(gpu, {{0x6048, 3U << 16 | 110}});
  CHECK(read_panel_state(gpu, true).dark_because == "the DPLL makes no LVDS clock");
}

TEST_CASE("decoding: depth and mapping of LVDS") {
  Gpu gpu = old_lvds(gen3);
  CHECK(sent_value(gpu, Setting::colour_depth) == 18);
  CHECK(sent_value(gpu, Setting::lvds_mapping) == -1);
  program(gpu, {{0x61180, 0xc00003c0}});  // LVDS_A3_POWER_UP
  CHECK(sent_value(gpu, Setting::colour_depth) == 24);
  CHECK(sent_value(gpu, Setting::lvds_mapping) == kJeidaMapping);
  program(gpu, {{0x61180, 0xc10003c0}});
  CHECK(sent_value(gpu, Setting::lvds_mapping) == kVesaMapping);
}

TEST_CASE("decoding: the power sequence") {
  // intel_lvds_pps_init_hw()
  Gpu gpu = old_lvds(gen3);
  program(gpu, {{0x61208, 400U << 16 | 2000}, {0x6120c, 300U << 16}, {0x61210, 0x270f06}});
  CHECK(sent_value(gpu, Setting::power_to_data) == 40'000);
  CHECK(sent_value(gpu, Setting::data_to_backlight) == 200'000);
  CHECK(sent_value(gpu, Setting::backlight_off_to_data_off) == 0);
  CHECK(sent_value(gpu, Setting::data_off_to_power_off) == 30'000);
  CHECK(sent_value(gpu, Setting::power_off_time) == 500'000);

  // pps_init_registers(): from Cannon Point on, the cycle is in PP_CONTROL.
  Gpu later = ddi_edp({"", coffee_lake});
  program(later, {{0xc7204, 8U << 4 | 7}, {0xc7210, 3}});
  CHECK(sent_value(later, Setting::power_off_time) == 700'000);
  CHECK(sent_value(later, Setting::power_to_data) == -1);
}

TEST_CASE("decoding: each chip's PWM at 200 Hz") {
  const auto hz_of = [](Gpu gpu, Values values) {
    program(gpu, values);
    return sent_value(gpu, Setting::pwm_frequency);
  };
  constexpr std::uint32_t kAt200Mhz = (100 * 200 / 2 - 1) << 8;
  CHECK(hz_of(old_lvds(gen3), {{0x61210, kAt200Mhz}, {0x61254, (31250U >> 1) << 17}}) == 200);  // i9xx_hz_to_pwm()
  const Values gen4_pwm = {{0x61210, kAt200Mhz}, {0x61250, 1U << 31}, {0x61254, 7813U << 16}};  // i965_hz_to_pwm()
  CHECK(hz_of(old_lvds(gen4), gen4_pwm) == 200);
  CHECK(hz_of(old_lvds(gen4, {.has_disputed_pwm_unit = true}), gen4_pwm) == -1);
  constexpr std::pair<std::uint32_t, std::uint32_t> kOn = {0xc8250, 1U << 31};
  CHECK(hz_of(ddi_edp({"", haswell}), {kOn, {0xc8254, 5273U << 16}}) == 200);  // lpt_hz_to_pwm()
  CHECK(hz_of(ddi_edp({.register_set = haswell, .quirks = {.has_low_power_pch = true}}),
              {kOn, {0xc2004, 1U << 5}, {0xc8254, 7500U << 16}}) == 200);
  CHECK(hz_of(ddi_edp({"", skylake}), {kOn, {0xc8254, 7500U << 16}}) == 200);  // spt_hz_to_pwm()
  CHECK(hz_of(ddi_edp({"", skylake}), {kOn, {0xc2000, 1}, {0xc8254, 938U << 16}}) == 200);
  CHECK(hz_of(ddi_edp({"", coffee_lake}), {kOn, {0xc8254, 120000}}) == 200);  // cnp_hz_to_pwm()
  CHECK(hz_of(ddi_edp({"", skylake}), {{0xc8254, 7500U << 16}}) == -1);
}

TEST_CASE("decoding: Skylake's link takes its rate from the DPLL that the port selects") {
  Gpu gpu = ddi_edp({"", skylake});
  CHECK(scanout_of(gpu).link == Link{270'000, 288358, 0x80000, 2, 24, 6920601, 0x800000});
  CHECK(scanout_of(gpu).signal.pixel_clock_khz == 148'500);
  program(gpu, {{0x6c05c, 1U << 1 | 1}, {0x6c058, 4U << 7}});  // DPLL 1, DPLL_CTRL1_LINK_RATE_1080
  CHECK(read_panel_state(gpu, false).dark_because == "the eDP link has no pixel clock");
  program(gpu, {{0x46014, 1U << 31}});
  CHECK(scanout_of(gpu).link.value().clock_khz == 216'000);
  gpu.sink.link_config = {0x0a, 0x82};
  CHECK(read_panel_state(gpu, false).dark_because ==
        "the eDP port has other lanes or another rate than the panel was told");
}

TEST_CASE("decoding: Braswell's port names its pipe, which has a sequencer and a PWM of its own") {
  Gpu gpu = gpu_with({"", braswell}, 2,
                     {{0x64200, 0x80090000},
                      {0x71008, 0x80000040},
                      {0x61304, 1},
                      {0x61308, 2U << 30 | 2000U << 16},
                      {0x61350, 0x90000000},
                      {0x61354, 6000U << 16}});
  gpu.sink.link_config = {0x0a, 0x82};
  program_m_n(gpu, 0x1000);
  CHECK(scanout_of(gpu).pipe == 'B');
  CHECK(sent_value(gpu, Setting::colour_depth) == 18);
  CHECK(sent_value(gpu, Setting::edp_lanes) == 2);
  CHECK(sent_value(gpu, Setting::power_to_data) == 200'000);
  CHECK(sent_value(gpu, Setting::pwm_frequency) == 200);  // vlv_hz_to_pwm()
  CHECK(sent_value(gpu, Setting::backlight_polarity) == 0);
}

TEST_CASE("decoding: a panel on the PCH's port D") {
  // ilk_pch_enable(): TRANS_DP_CTL of pipe B selects port D, with a positive HSYNC.
  Gpu gpu =
      gpu_with({"", ivy_bridge}, 3,
               {{0xe4300, 0x80080000}, {0xe1300, 0xc0000008}, {0x71008, 1U << 31}, {0xf1008, 1U << 31}, {0xc7204, 1}});
  gpu.sink.link_config = {0x0a, 0x82};
  program_m_n(gpu, 0x81000);
  CHECK(scanout_of(gpu).pipe == 'B');
  CHECK(scanout_of(gpu).signal.hsync == Polarity::positive);
  CHECK(scanout_of(gpu).signal.pixel_clock_khz == 148'500);
}

TEST_CASE("decoding: the eDP panel shows its lanes and rate, and trains only the lanes in use") {
  using Reply = std::vector<std::uint8_t>;
  EdpSink sink{.lanes = 2, .lane_kbps = 5'400'000};
  CHECK(dpcd(sink, 0x000, 3) == Reply{0x12, 0x14, 0xc2});
  CHECK(dpcd(sink, 0x202, 2) == Reply{0x77, 0x00});
  sink.link_config = {0x06, 0x81};
  CHECK(dpcd(sink, 0x202, 2) == Reply{0x07, 0x00});
  EdpSink between{.lane_kbps = 2'160'000};  // DP_SUPPORTED_LINK_RATES counts 200 kbit/s
  CHECK(dpcd(between, 0x001, 1) == Reply{0x06});
  CHECK(dpcd(between, 0x010, 6) == Reply{0xa4, 0x1f, 0x30, 0x2a, 0, 0});
}

TEST_CASE("decoding: a link or a clock is too much from one step past its limit") {
  const auto codes_for = [](int clock_khz, Link link) {
    Simulation simulation{.device = {.name = "Bay Trail", .register_set = baytrail, .platform = "baytrail"}};
    simulation.steps.emplace_back().panel.scanout = Scanout{.signal = {.pixel_clock_khz = clock_khz}, .link = link};
    Findings findings;
    check_capacity(simulation, nullptr, findings);
    std::string codes;
    for (const Finding& finding : findings.items) codes += finding.code + " ";
    return codes;
  };
  const Link full = {.clock_khz = 270'000, .lanes = 1, .bits_per_pixel = 24, .data_m = 1, .data_n = 1};
  CHECK(codes_for(90'000, full).empty());
  CHECK(codes_for(90'001, full) == "sim-link-bandwidth ");
  CHECK(codes_for(45'000, full) == "sim-link-bandwidth ");  // its data M/N would have to be a half
  const Link wide = {.clock_khz = 270'000, .lanes = 4, .bits_per_pixel = 18, .data_m = 3, .data_n = 4};
  CHECK(codes_for(360'000, wide).empty());
  CHECK(codes_for(360'010, wide) == "sim-clock-too-high ");
  CHECK(codes_for(180'000, {.clock_khz = 540'000, .lanes = 1, .bits_per_pixel = 24, .data_m = 1, .data_n = 1}) ==
        "sim-link-bandwidth ");
}

}  // namespace
}  // namespace dtdgen::emulator
