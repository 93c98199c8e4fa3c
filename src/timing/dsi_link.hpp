// The rate of a DSI link's lanes, against its limits. The panel file's link and a VBT's are judged alike.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "timing/panel.hpp"

namespace dtdgen {

// What a lane carries at most, in kbit/s: in MIPI D-PHY 1.1, and in 1.2.
constexpr std::int64_t kCommonDsiLaneKbps = 1'500'000;
constexpr std::int64_t kFastestDsiLaneKbps = 2'500'000;

struct DsiLink {
  int pixel_clock_khz = 0;
  std::int64_t bits = 0;  // that a pixel takes on the link
  bool are_bits_assumed = false;
  std::int64_t lanes = 0;  // of each link
  bool is_dual = false;
  std::int64_t overlap_khz = 0;                 // what the pixels that both links send add to the clock of each
  std::optional<std::int64_t> burst_kbps = {};  // in burst mode

  // What the pixels need of a lane, and the rate at which it runs.
  [[nodiscard]] std::int64_t needed_kbps() const;
  [[nodiscard]] std::int64_t lane_kbps() const;
  // Linux's intel_dsi_vbt_init() finds no panel where this is false. It raises a rate that is a little too low.
  [[nodiscard]] bool linux_takes_burst_rate() const;
  // "160 MHz at 24 bits needs 3.84 Gbit/s, which is 0.96 Gbit/s a lane on 4 DSI lanes"
  [[nodiscard]] std::string need_text() const;
};

// The rates at which a chip's lanes can run.
struct DsiLaneLimits {
  std::string holder;  // the chip, as a message names it
  Interval kbps;
  Severity severity;  // of a rate outside them
};

// Those of the panel's platform; empty where it has none, or that has no DSI port.
std::optional<DsiLaneLimits> dsi_limits_of(const Panel& panel);

// Rounded up, and still in kbit/s.
constexpr std::int64_t in_whole_mbps(std::int64_t kbps) {
  return (kbps + 999) / 1000 * 1000;
}

// Each reports at `place`. Without a chip's limits, the highest rate is D-PHY's.
void check_burst_rate(const DsiLink& link, const Place& place, Findings& findings);
void check_highest_lane_rate(const DsiLink& link, const std::optional<DsiLaneLimits>& limits, const Place& place,
                             Findings& findings);
void check_lowest_lane_rate(const DsiLink& link, const DsiLaneLimits& limits, const Place& place, Findings& findings);

}  // namespace dtdgen
