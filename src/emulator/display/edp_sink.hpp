// An eDP panel as its AUX channel shows it: it has a DPCD, and trains at once.
//
// Its EDID cannot be read past the header. Bay Trail needs the header to see a panel at all, and without the rest a ROM
// falls back on its own panel table, which is what is under test.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace dtdgen::emulator {

struct EdpSink {
  int lanes = 4;  // the most that it takes
  std::int64_t lane_kbps = 2'700'000;
  std::array<std::uint8_t, 256> link_config{};  // DPCD 100h-1FFh, which the source writes
  std::uint8_t edid_position = 0;
};

// The reply to one AUX request: a status byte, then any data. Empty if the request is malformed.
std::vector<std::uint8_t> answer_aux(EdpSink& sink, std::span<const std::uint8_t> request);

// The link's symbol clock and its lanes as the source has announced them; 0 before it has.
int announced_clock_khz(const EdpSink& sink);
int announced_lanes(const EdpSink& sink);

}  // namespace dtdgen::emulator
