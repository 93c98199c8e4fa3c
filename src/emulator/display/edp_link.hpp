// The eDP link as the ROM has programmed it at the source's end.
#pragma once

#include <cstdint>
#include <string_view>

#include "emulator/display/route.hpp"

namespace dtdgen::emulator {

// The pixel clock is the link's x m / n. Each lane carries 8 bits a link clock, and the pixels fill data_m / data_n of
// them.
struct Link {
  int clock_khz = 0;
  int m = 0;
  int n = 0;
  int lanes = 0;
  int bits_per_pixel = 0;
  int data_m = 0;
  int data_n = 0;

  [[nodiscard]] std::int64_t lane_kbps() const { return std::int64_t{clock_khz} * 10; }
  [[nodiscard]] std::int64_t payload_kbps() const { return std::int64_t{clock_khz} * 8 * lanes; }
  bool operator==(const Link&) const = default;
};

Link read_link(const Gpu& gpu, const Route& route);

// Why the panel gets no picture over this link, or empty.
std::string_view link_fault(const Link& link, const EdpSink& sink);

}  // namespace dtdgen::emulator
