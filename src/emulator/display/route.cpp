#include "emulator/display/route.hpp"

#include "emulator/display/registers.hpp"

// The bit numbers in this file are those of Linux's i915 driver.
namespace dtdgen::emulator {
namespace {

// A port selects its pipe with bit 30. In the register sets `two_bits`, it uses bits 30 and 29.
unsigned selected_pipe(const Gpu& gpu, std::uint32_t port, unsigned two_bits) {
  return bits(port, 30, gpu.is(two_bits) ? 29 : 30);
}

std::optional<Route> lvds_route(const Gpu& gpu) {
  const std::uint32_t block = gpu.is(kWithPch) ? kPchPorts : 0;
  const std::uint32_t port = peek(gpu, kLvds + block);
  if (!gpu.is(kUpToGen4 | kWithPchLvds) || (port & kEnable) == 0) return std::nullopt;
  const bool second_clock_powered = bits(port, 5, 4) == 3;
  const unsigned pipe = selected_pipe(gpu, port, sandy_bridge | ivy_bridge);
  return Route{.interface = second_clock_powered ? Interface::lvds_dual : Interface::lvds,
               .pipe = pipe,
               .transcoder = on_pipe(block, pipe),
               .port = port,
               .format = port,
               .positive_hsync = (port & bit(20)) == 0,
               .positive_vsync = (port & bit(21)) == 0};
}

// In `format`, bit `hsync_bit` means a positive HSYNC, and the next bit a positive VSYNC.
Route edp_route_of(unsigned pipe, std::uint32_t transcoder, std::uint32_t port, std::uint32_t format,
                   unsigned hsync_bit) {
  return {Interface::edp,
          pipe,
          transcoder,
          port,
          format,
          (format & bit(hsync_bit)) != 0,
          (format & bit(hsync_bit + 1)) != 0};
}

// The pipe that TRANS_DDI_EDP_INPUT names.
unsigned edp_transcoder_input(std::uint32_t function) {
  constexpr unsigned kPipeBOnOff = 5;
  constexpr unsigned kPipeCOnOff = 6;
  const unsigned input = bits(function, 14, 12);
  if (input == kPipeBOnOff) return 1;
  return input == kPipeCOnOff ? 2 : 0;
}

// Port A has a transcoder of its own, which chooses a pipe. Any other is chosen by a pipe's transcoder.
std::optional<Route> ddi_route(const Gpu& gpu, std::uint32_t port) {
  for (const unsigned transcoder : {kEdpTranscoder, 0U, 1U, 2U}) {
    const std::uint32_t function = peek(gpu, on_pipe(kDdiFunction, transcoder));
    const unsigned its_port = transcoder == kEdpTranscoder ? 0 : bits(function, 30, 28);
    const bool is_display_port = bits(function, 26, 24) == 2;
    if ((function & kEnable) == 0 || its_port != gpu.edp_port || !is_display_port) continue;
    const unsigned pipe = transcoder == kEdpTranscoder ? edp_transcoder_input(function) : transcoder;
    return edp_route_of(pipe, on_pipe(0, transcoder), port, function, 16);
  }
  return std::nullopt;
}

std::optional<Route> pch_route(const Gpu& gpu, std::uint32_t port) {
  for (unsigned pipe = 0; pipe < 3; ++pipe) {
    const std::uint32_t control = peek(gpu, on_pipe(kPchDisplayPortControl, pipe));
    if ((control & kEnable) != 0 && bits(control, 30, 29) + 1 == gpu.edp_port) {
      return edp_route_of(pipe, on_pipe(kPchPorts, pipe), port, control, 3);
    }
  }
  return std::nullopt;
}

std::optional<Route> edp_route(const Gpu& gpu) {
  const bool is_in_pch = gpu.is(kWithPchLvds) && gpu.edp_port > 0;
  const std::uint32_t port = peek(gpu, kDisplayPortA + gpu.edp_port * kPortStep + (is_in_pch ? kPchPorts : 0));
  if (gpu.is(kLikeGen3 | gen4) || (port & kEnable) == 0) return std::nullopt;
  if (gpu.is(kWithDdi)) return ddi_route(gpu, port);
  if (is_in_pch && !gpu.is(ironlake)) return pch_route(gpu, port);
  const unsigned pipe = gpu.is(braswell) ? bits(port, 17, 16) : selected_pipe(gpu, port, ivy_bridge);
  return edp_route_of(pipe, on_pipe(is_in_pch ? kPchPorts : 0, pipe), port, port, 3);
}

}  // namespace

std::optional<Route> panel_route(const Gpu& gpu) {
  const std::optional<Route> route = lvds_route(gpu);
  return route ? route : edp_route(gpu);
}

std::uint32_t panel_sequencer(const Gpu& gpu) {
  if (gpu.is(kWithPch)) return kPchPanelStatus;
  // Bay Trail and Braswell have one for each of two pipes, and each names its port.
  const auto powers_panel = [&](std::uint32_t step) {
    return bits(peek(gpu, kPanelOnDelays + step), 31, 30) == gpu.edp_port &&
           (peek(gpu, kPanelControl + step) & bit(0)) != 0;
  };
  const bool is_second = gpu.is(kLikeBaytrail) && !powers_panel(0) && powers_panel(kSequencerStep);
  return kPanelStatus + (is_second ? kSequencerStep : 0);
}

}  // namespace dtdgen::emulator
