// Reads from the display registers what the panel is being sent.
#pragma once

#include <optional>
#include <string_view>

#include "emulator/display/edp_link.hpp"
#include "emulator/display/gpu.hpp"
#include "timing/datasheet.hpp"
#include "timing/timing.hpp"

namespace dtdgen::emulator {

struct Size {
  int width = 0;
  int height = 0;
  bool operator==(const Size&) const = default;
};

// An LVDS clock is reference x (5 (m1 + 2) + m2 + 2) / (n + 2) / (p1 x p2).
// Pineview and Cedarview have no m1, and their clock is reference x (m2 + 2) / n / (p1 x p2).
struct Dpll {
  int reference_khz = 0;
  bool spread_spectrum = false;
  int n = 0;
  std::optional<int> m1;
  int m2 = 0;
  int p1 = 0;
  int p2 = 0;
  bool operator==(const Dpll&) const = default;
};

// The Chips 69000's clock is 14.31818 MHz x m / n / divisor.
struct Synthesiser {
  int m = 0;
  int n = 0;
  int divisor = 0;
  bool operator==(const Synthesiser&) const = default;
};

// What is on the wires.
struct Signal {
  Size active;  // the picture; smaller than the panel where it is centred
  Registers registers;
  Polarity hsync = Polarity::negative;
  Polarity vsync = Polarity::negative;
  int pixel_clock_khz = 0;
  bool operator==(const Signal&) const = default;
};

enum class Plane { none, vga, graphics };

struct Scanout {
  Interface interface = Interface::lvds;
  char pipe = 'A';
  Plane plane = Plane::none;
  Size source;
  bool scaled = false;  // the panel fitter is on, and changes the source's size
  Signal signal;
  std::optional<Dpll> dpll;  // one of these three
  std::optional<Link> link;
  std::optional<Synthesiser> synthesiser;
  bool operator==(const Scanout&) const = default;
};

struct PanelState {
  std::optional<Scanout> scanout;  // empty while the panel is dark
  std::string_view dark_because;   // "its pipe is off"
  bool operator==(const PanelState&) const = default;
};

// No register holds the frequency of the spread-spectrum reference, which is the board's choice: it is 100 MHz with
// `spread_at_100_mhz`, and otherwise that of the plain reference.
PanelState read_panel_state(const Gpu& gpu, bool spread_at_100_mhz);

// The graphics plane that is on and feeds `pipe`; 0 is plane A.
std::optional<unsigned> graphics_plane(const Gpu& gpu, unsigned pipe);

double refresh_hz(const Signal& signal);
std::string_view name_of(Plane plane);

}  // namespace dtdgen::emulator
