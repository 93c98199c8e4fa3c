// The chips whose clocks dtdgen knows. A platform is one row of the table in platform.cpp.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "timing/datasheet.hpp"
#include "timing/pll.hpp"

namespace dtdgen {

// The largest counts that the timing registers hold.
struct PipeLimits {
  int active = 0;
  int total = 0;
  int horizontal_step = 1;  // 8 where they count characters, as VGA's do
};

// Limits that are a driver's, not the chip's.
struct DriverLimits {
  int least_horizontal_blanking = 0;  // of Linux's i915
  int least_vertical_blanking = 0;
  int least_clock_khz = 0;     // of EMGD
  Interval emgd_vco_khz = {};  // on the E6xx, EMGD tries only the P1 that put the wished clock x P1 x P2 within this

  [[nodiscard]] int least_blanking(Direction direction) const {
    return direction == Direction::horizontal ? least_horizontal_blanking : least_vertical_blanking;
  }
};

struct Platform {
  std::string_view name;
  Pll one_channel;
  std::optional<Pll> two_channels = {};
  PipeLimits pipe;
  DriverLimits driver = {};
  bool is_lvds = true;  // whether the row describes an LVDS port
};

// What counts as meeting a clock. On Gen3, EMGD 1.18 sets no mode that it misses by more (TARGET_ERROR in
// clocks_plb.c).
constexpr double kMostClockError = 0.0046;
// What one LVDS channel carries on Intel's ports (Linux's i915 switches to two channels above it).
constexpr int kLvdsChannelKhz = 112'000;

std::span<const Platform> platforms();
// Null for an unknown name. Case does not matter.
const Platform* find_platform(std::string_view name);
// "us15w, i945, ..."
std::string platform_names();

// A platform's PLL as set up for one panel.
struct Port {
  const Platform* platform = nullptr;
  const Pll* pll = nullptr;
  int channels = 1;
  std::span<const Divisors> clocks;  // see list_clocks()
};

// Two channels where the platform has them and the interface asks for them, or is not plain lvds and one channel
// cannot carry `clock_khz`.
Port port_for(const Platform& platform, std::optional<Interface> interface, int clock_khz);

// The clock that the port makes when asked for `wanted_khz`. For a wish within the port's limits it is within them too.
const Divisors& real_clock(const Port& port, int wanted_khz);
// The same as EMGD chooses it, which differs near the ends of its VCO range on the E6xx.
int emgd_clock_khz(const Port& port, int wanted_khz);

}  // namespace dtdgen
