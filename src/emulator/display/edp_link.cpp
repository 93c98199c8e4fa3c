#include "emulator/display/edp_link.hpp"

#include <array>
#include <optional>

#include "emulator/display/registers.hpp"

// The bit numbers and codes in this file are those of Linux's i915 driver.
namespace dtdgen::emulator {
namespace {

// What the port's PLL makes; 0 if it is off or set to no link rate. Empty where the model does not decode that PLL.
std::optional<int> source_clock_khz(const Gpu& gpu, const Route& route) {
  constexpr std::array<int, 8> kSharedClocks = {540'000, 270'000, 162'000, 324'000, 216'000, 432'000};
  if (gpu.is(kLikeSkylake)) {
    const unsigned dpll = bits(peek(gpu, kSharedDpllSelect) >> (3 * gpu.edp_port), 2, 1);
    const bool is_locked = (peek(gpu, kSharedDpllEnables.at(dpll)) & kEnable) != 0;
    return is_locked ? kSharedClocks.at(bits(peek(gpu, kSharedDpllRates) >> (6 * dpll), 3, 1)) : 0;
  }
  if (gpu.is(haswell)) {
    constexpr unsigned kFixedClocks = 3;  // of the LCPLL; the later codes name PLLs that can make any clock
    const unsigned code = bits(peek(gpu, kPortClockSelect + 4 * gpu.edp_port), 31, 29);
    return code < kFixedClocks ? std::optional(kSharedClocks.at(code)) : std::nullopt;
  }
  if (gpu.is(kWithPchLvds) && gpu.edp_port == 0) return bits(route.port, 17, 16) == 0 ? 270'000 : 162'000;
  return std::nullopt;
}

int link_depth(const Gpu& gpu, const Route& route) {
  constexpr std::array<int, 8> kDepths = {24, 30, 18, 36};
  if (gpu.is(kWithDdi)) return kDepths.at(bits(route.format, 22, 20));
  return kDepths.at(bits(peek(gpu, on_pipe(kPipeConfig, route.pipe)), 7, 5));
}

}  // namespace

Link read_link(const Gpu& gpu, const Route& route) {
  const std::uint32_t shift = route.transcoder + (gpu.is(cedarview) ? kCedarviewMnShift : 0);
  const auto count = [&](std::uint32_t offset) { return static_cast<int>(bits(peek(gpu, offset + shift), 23, 0)); };
  return {.clock_khz = source_clock_khz(gpu, route).value_or(announced_clock_khz(gpu.sink)),
          .m = count(kLinkM),
          .n = count(kLinkN),
          .lanes = static_cast<int>(gpu.is(kWithDdi) ? bits(route.port, 3, 1) : bits(route.port, 21, 19)) + 1,
          .bits_per_pixel = link_depth(gpu, route),
          .data_m = count(kDataM),
          .data_n = count(kDataN)};
}

std::string_view link_fault(const Link& link, const EdpSink& sink) {
  constexpr int kMostRatio = 8;  // four lanes carry 32 bits a link clock, and no pixel is as small as 4 bits
  if (link.clock_khz == 0 || link.m == 0 || link.m >= std::int64_t{link.n} * kMostRatio) {
    return "the eDP link has no pixel clock";
  }
  if (link.bits_per_pixel == 0) return "the eDP link has no colour depth";
  // A ROM may train the link without telling the panel anything.
  const bool was_told = announced_clock_khz(sink) != 0;
  if (was_told && (announced_clock_khz(sink) != link.clock_khz || announced_lanes(sink) != link.lanes)) {
    return "the eDP port has other lanes or another rate than the panel was told";
  }
  return {};
}

}  // namespace dtdgen::emulator
