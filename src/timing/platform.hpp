// The chips whose clocks dtdgen knows. A platform is one row of the table in platform.cpp.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "timing/datasheet.hpp"
#include "timing/pll.hpp"

namespace dtdgen {

// The largest counts that the timing registers hold, and the highest clock.
struct PipeLimits {
  struct Counts {
    int active = 0;
    int total = 0;
  };
  Counts horizontal;
  Counts vertical;
  int clock_khz = 0;        // the chip's highest pixel clock on any port; of the fastest where a platform has several
  int horizontal_step = 1;  // 8 where they count characters, as VGA's do

  [[nodiscard]] const Counts& counts(Direction direction) const {
    return direction == Direction::horizontal ? horizontal : vertical;
  }
};

// The highest rate of one lane, in kbit/s; 0 where the row describes no such port.
struct LaneLimits {
  int edp_kbps = 0;
  int dsi_kbps = 0;
  int least_dsi_kbps = 0;  // the lowest rate that Linux can program; 0 where it has no such limit
};

// Limits that are a driver's, not the chip's.
struct DriverLimits {
  // Linux's i915. The first four come from the transcoder that times the port.
  int least_horizontal_blanking = 0;
  int least_vertical_blanking = 0;
  int least_width = 0;
  int least_horizontal_front_porch = 0;
  int longest_line_us = 0;
  bool dsi_has_own_transcoder = false;  // to which those four do not apply
  int least_dsi_back_porch = 0;
  int refused_edp_width = 0;
  // Others.
  bool has_gma500 = false;
  int least_clock_khz = 0;     // of EMGD
  Interval emgd_vco_khz = {};  // on the E6xx, EMGD tries only the P1 that put the requested clock x P1 x P2 within this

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
  LaneLimits lanes = {};
};

// What counts as meeting a clock. On Gen3, EMGD 1.18 sets no mode that it misses by more (TARGET_ERROR in
// clocks_plb.c).
constexpr double kMostClockError = 0.0046;
// What one LVDS channel carries on Intel's ports (Linux's i915 switches to two channels above it).
constexpr int kLvdsChannelKhz = 112'000;

std::span<const Platform> platforms();

// By a platform's name or a chip's, which may have a variant after it: "sandybridge-edp". Case, spaces and hyphens do
// not matter. Null for an unknown name.
const Platform* find_platform(std::string_view name);

// The row for the same chip's eDP port, and the one for the 100 MHz reference of spread spectrum (SSC). Where the
// chip has no such row, `platform` itself.
const Platform& edp_variant(const Platform& platform);
const Platform& ssc_variant(const Platform& platform);
// Whether they differ at most in their variant, as i945 and i945-ssc do.
bool are_one_chip(const Platform& one, const Platform& other);

// "us15w, i945, ..."
std::string platform_names();

// A platform's PLL as set up for one panel.
struct Port {
  const Platform* platform = nullptr;
  const Pll* pll = nullptr;
  int channels = 1;
  std::span<const Divisors> clocks;  // see list_clocks(); none where the PLL has no divisors
  DriverLimits driver = {};          // the platform's, as far as they apply to the panel's interface
};

// Two channels where the platform has them and the interface asks for them, or is not plain lvds and one channel
// cannot carry `clock_khz`.
Port port_for(const Platform& platform, std::optional<Interface> interface, int clock_khz);

// The clock that the port makes when asked for `wanted_khz`. For a request within the port's limits it is within them
// too.
Divisors real_clock(const Port& port, int wanted_khz);
// The same as EMGD chooses it, which differs near the ends of its VCO range on the E6xx.
int emgd_clock_khz(const Port& port, int wanted_khz);

}  // namespace dtdgen
