#include "emulator/display/scanout.hpp"

#include <array>
#include <bit>
#include <cstdint>

#include "emulator/display/registers.hpp"
#include "support/number.hpp"

// The bit numbers in this file are those of Linux's i915 driver.

namespace dtdgen::emulator {
namespace {

bool is_on(const Gpu& gpu, std::uint32_t offset) {
  return (peek(gpu, offset) & kEnable) != 0;
}
int read_field(std::uint32_t value, unsigned high, unsigned low) {
  return static_cast<int>(bits(value, high, low));
}

// Each register holds two positions, the later one in its high half.
AxisRegisters read_axis(const Gpu& gpu, std::uint32_t total_offset) {
  const std::uint32_t blank = peek(gpu, total_offset + 4);
  const std::uint32_t sync = peek(gpu, total_offset + 8);
  return {read_field(peek(gpu, total_offset), 28, 16), read_field(blank, 12, 0), read_field(blank, 28, 16),
          read_field(sync, 12, 0), read_field(sync, 28, 16)};
}

Signal read_signal(const Gpu& gpu, const Route& route) {
  const std::uint32_t horizontal = kHTotal + route.transcoder;
  const std::uint32_t vertical = kVTotal + route.transcoder;
  return {.active = {read_field(peek(gpu, horizontal), 12, 0) + 1, read_field(peek(gpu, vertical), 12, 0) + 1},
          .registers = {read_axis(gpu, horizontal), read_axis(gpu, vertical)},
          .hsync = route.positive_hsync ? Polarity::positive : Polarity::negative,
          .vsync = route.positive_vsync ? Polarity::positive : Polarity::negative};
}

// Pipe A has DPLL A and pipe B has DPLL B, unless the PCH has been told otherwise.
unsigned dpll_number(const Gpu& gpu, unsigned pipe) {
  const std::uint32_t choice = gpu.is(kWithPch) ? peek(gpu, kPchDpllSelect) >> (4 * pipe) : 0;
  return (choice & bit(3)) != 0 ? bits(choice, 0, 0) : pipe % 2;
}

// Each of these three fills in the divisors of DPLL `number`, or returns false where they make no clock.
bool read_fp_divisors(const Gpu& gpu, unsigned number, std::uint32_t control, Dpll& dpll) {
  const std::uint32_t block = gpu.is(kWithPch) ? kPchClocks : 0;
  const std::uint32_t divisors = peek(gpu, block + kFpA0 + 8 * number + 4 * bits(control, 8, 8));
  const std::uint32_t p1_bit = bits(control, 23, 16);
  dpll.n = read_field(divisors, 21, 16);
  dpll.m1 = read_field(divisors, 13, 8);
  dpll.m2 = read_field(divisors, 5, 0);
  dpll.p1 = std::countr_zero(p1_bit) + 1;
  dpll.p2 = (control & bit(24)) != 0 ? 7 : 14;
  return std::has_single_bit(p1_bit);
}

// Its N is a ring counter, with one bit set, and its M a single counter.
bool read_pineview_divisors(const Gpu& gpu, unsigned number, std::uint32_t control, Dpll& dpll) {
  const std::uint32_t divisors = peek(gpu, kFpA0 + 8 * number + 4 * bits(control, 8, 8));
  const std::uint32_t n_bit = bits(divisors, 23, 16);
  const std::uint32_t p1_bit = bits(control, 23, 15);
  dpll.n = std::countr_zero(n_bit);
  dpll.m2 = read_field(divisors, 7, 0);
  dpll.p1 = std::countr_zero(p1_bit) + 1;
  dpll.p2 = (control & bit(24)) != 0 ? 7 : 14;
  return std::has_single_bit(p1_bit) && std::has_single_bit(n_bit) && dpll.n > 0;
}

// Linux's gma500: cdv_dpll_set_clock_cdv(), and SB_M, SB_N_VCO and SB_P of psb_intel_reg.h.
bool read_cedarview_divisors(const Gpu& gpu, unsigned number, Dpll& dpll) {
  constexpr std::uint32_t kDpllUnit = 0x88;
  constexpr std::uint32_t kDpllStep = 0x20;
  constexpr std::uint32_t kM = 0x8008;
  constexpr std::uint32_t kNVco = 0x8014;
  constexpr std::uint32_t kP = 0x801c;
  constexpr std::array kP2 = {10, 5, 14, 7};
  const auto read = [&](std::uint32_t address) {
    return peek_sideband(gpu.sideband, kDpllUnit, address + number * kDpllStep);
  };
  dpll.n = read_field(read(kNVco), 29, 26);
  dpll.m2 = read_field(read(kM), 31, 24);
  dpll.p1 = read_field(read(kP), 15, 12);
  dpll.p2 = kP2.at(bits(read(kP), 31, 30));
  return dpll.n > 0 && dpll.p1 > 0 && dpll.p2 % 7 == 0;  // LVDS sends 7 bits a clock
}

std::optional<Dpll> read_dpll(const Gpu& gpu, unsigned pipe, bool spread_at_100_mhz) {
  const unsigned number = dpll_number(gpu, pipe);
  const std::uint32_t control = peek(gpu, (gpu.is(kWithPch) ? kPchClocks : 0) + kDpllA + 4 * number);
  const bool is_for_lvds = gpu.is(cedarview) || bits(control, 27, 26) == 2;  // Cedarview's has no such mode
  if ((control & kEnable) == 0 || !is_for_lvds) return std::nullopt;

  const bool spread = bits(control, 14, 13) == 3;
  const int plain_khz = gpu.is(kWithPch) ? 120'000 : 96'000;
  const bool is_at_100_mhz = spread_at_100_mhz && (spread || gpu.quirks.has_one_lvds_reference);
  Dpll dpll{.reference_khz = is_at_100_mhz ? 100'000 : plain_khz, .spread_spectrum = spread};
  bool makes_clock = false;
  if (gpu.is(cedarview)) {
    makes_clock = read_cedarview_divisors(gpu, number, dpll);
  } else if (gpu.is(pineview)) {
    makes_clock = read_pineview_divisors(gpu, number, control, dpll);
  } else {
    makes_clock = read_fp_divisors(gpu, number, control, dpll);
  }
  return makes_clock ? std::optional(dpll) : std::nullopt;
}

int clock_khz(const Dpll& dpll) {
  const std::int64_t m = (dpll.m1 ? 5 * (*dpll.m1 + 2) : 0) + dpll.m2 + 2;
  const std::int64_t n = dpll.m1 ? dpll.n + 2 : dpll.n;
  return static_cast<int>(divide_rounded(dpll.reference_khz * m, n * dpll.p1 * dpll.p2));
}

int clock_khz(const Link& link) {
  return static_cast<int>(divide_rounded(std::int64_t{link.clock_khz} * link.m, link.n));
}

Plane read_plane(const Gpu& gpu, unsigned pipe) {
  // The VGA plane's top bit turns it off. On Gen3 and Gen4 either graphics plane can feed either pipe.
  const std::uint32_t vga = peek(gpu, gpu.is(kWithPch) ? kCpuVgaControl : kVgaControl);
  if ((vga & kEnable) == 0 && bits(vga, 29, gpu.is(braswell) ? 28 : 29) == pipe) return Plane::vga;
  return graphics_plane(gpu, pipe) ? Plane::graphics : Plane::none;
}

bool is_scaled(const Gpu& gpu, unsigned pipe, const Scanout& scanout) {
  if (!gpu.is(kWithPch)) return is_on(gpu, kFitterControl) && scanout.source != scanout.signal.active;
  const std::uint32_t fitter = fitter_of(gpu.register_set, pipe);
  const std::uint32_t window = peek(gpu, kFitterWindowA + fitter);
  return is_on(gpu, kFitterControlA + fitter) &&
         scanout.source != Size{read_field(window, 28, 16), read_field(window, 12, 0)};
}

// Without its "VGA mode disable" bit a DPLL leaves the clock to the VGA's own dividers.
bool runs_on_vga_clock(const Gpu& gpu, unsigned pipe) {
  return gpu.is(kUpToGen4) && read_plane(gpu, pipe) == Plane::vga && (peek(gpu, kDpllA + 4 * pipe) & bit(28)) == 0;
}

PanelState dark(std::string_view reason) {
  return {std::nullopt, reason};
}

}  // namespace

std::optional<unsigned> graphics_plane(const Gpu& gpu, unsigned pipe) {
  for (unsigned plane = 0; plane < 3; ++plane) {
    const std::uint32_t control = peek(gpu, on_pipe(kPlaneControl, plane));
    const unsigned its_pipe = gpu.is(kUpToGen4) ? bits(control, 24, 24) : plane;
    if ((control & kEnable) != 0 && its_pipe == pipe) return plane;
  }
  return std::nullopt;
}

PanelState read_panel_state(const Gpu& gpu, bool spread_at_100_mhz) {
  const std::optional<Route> route = panel_route(gpu);
  if (!route) {
    const bool crt = is_on(gpu, kAnalogPort + (gpu.is(kWithPch) ? kPchPorts : 0));
    return dark(crt ? "the picture goes to the CRT port instead" : "no LVDS or eDP port is on");
  }
  const bool pipe_on = gpu.is(kWithDdi) || is_on(gpu, on_pipe(kPipeConfig, route->pipe));
  if (!pipe_on || !is_on(gpu, kPipeConfig + route->transcoder)) return dark("the port's pipe is off");
  if ((peek(gpu, panel_sequencer(gpu) + kPanelControl - kPanelStatus) & bit(0)) == 0) return dark("its power is off");

  const std::uint32_t source = peek(gpu, on_pipe(kPipeSource, route->pipe));
  Scanout scanout{.interface = route->interface,
                  .pipe = static_cast<char>('A' + route->pipe),
                  .plane = read_plane(gpu, route->pipe),
                  .source = {read_field(source, 28, 16) + 1, read_field(source, 12, 0) + 1},
                  .signal = read_signal(gpu, *route)};
  scanout.scaled = is_scaled(gpu, route->pipe, scanout);
  if (route->interface == Interface::edp) {
    scanout.link = read_link(gpu, *route);
    if (const std::string_view fault = link_fault(*scanout.link, gpu.sink); !fault.empty()) return dark(fault);
    scanout.signal.pixel_clock_khz = clock_khz(*scanout.link);
  } else {
    scanout.dpll = read_dpll(gpu, route->pipe, spread_at_100_mhz);
    if (!scanout.dpll) return dark("the DPLL makes no LVDS clock");
    if (runs_on_vga_clock(gpu, route->pipe)) return dark("the pipe runs on the VGA's clock");
    scanout.signal.pixel_clock_khz = clock_khz(*scanout.dpll);
  }
  return {scanout, {}};
}

double refresh_hz(const Signal& signal) {
  return signal.pixel_clock_khz * 1000.0 / (signal.registers.horizontal.total + 1) /
         (signal.registers.vertical.total + 1);
}

std::string_view name_of(Plane plane) {
  if (plane == Plane::vga) return "vga";
  return plane == Plane::graphics ? "graphics" : "none";
}

}  // namespace dtdgen::emulator
