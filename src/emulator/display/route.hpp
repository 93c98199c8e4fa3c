// The way from a pipe to the panel, as the ports' registers have it.
#pragma once

#include <cstdint>
#include <optional>

#include "emulator/display/gpu.hpp"
#include "timing/datasheet.hpp"

namespace dtdgen::emulator {

struct Route {
  Interface interface = Interface::lvds;
  unsigned pipe = 0;
  std::uint32_t transcoder = 0;  // added to pipe A's offsets, for the timing that leaves the port
  std::uint32_t port = 0;        // the value of the port's register
  std::uint32_t format = 0;      // the value of the register that holds the syncs' polarity
  bool positive_hsync = false;
  bool positive_vsync = false;
};

// Empty while neither the LVDS port nor the eDP panel's port is on.
std::optional<Route> panel_route(const Gpu& gpu);

// The offset of the status register of the panel's power sequencer; the others follow as they follow kPanelStatus.
std::uint32_t panel_sequencer(const Gpu& gpu);

}  // namespace dtdgen::emulator
