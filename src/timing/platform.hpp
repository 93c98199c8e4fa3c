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

struct Platform {
  std::string_view name;
  Pll one_channel;
  std::optional<Pll> two_channels = {};
  PipeLimits pipe;
  int driver_floor_khz = 0;  // EMGD sets no slower clock, though the chip can make one
  bool is_lvds = true;       // whether the row describes an LVDS port
};

// EMGD 1.18 sets no mode whose clock it misses by more (TARGET_ERROR in clocks_tnc.c).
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

}  // namespace dtdgen
