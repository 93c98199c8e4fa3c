#include "timing/dsi_link.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/number.hpp"
#include "support/text.hpp"
#include "timing/rules.hpp"
#include "timing/setting_table.hpp"

namespace dtdgen {
namespace {

std::string whole_mbps_text(std::int64_t kbps) {
  return setting_text(Setting::dsi_burst_rate, in_whole_mbps(kbps));
}

std::string lane_rate_cause(const DsiLink& link) {
  if (link.lane_kbps() == link.needed_kbps()) return link.need_text();
  return fmt::format("the burst rate is {} a lane", gbps_text(link.lane_kbps()));
}

}  // namespace

std::int64_t DsiLink::needed_kbps() const {
  const std::int64_t link_khz = is_dual ? pixel_clock_khz / 2 + overlap_khz : pixel_clock_khz;
  return divide_rounded(link_khz * bits, lanes);
}

std::int64_t DsiLink::lane_kbps() const {
  return std::max(needed_kbps(), burst_kbps.value_or(0));
}

bool DsiLink::linux_takes_burst_rate() const {
  if (!burst_kbps) return true;
  // intel_fuzzy_clock_check(): the two may differ by less than 5 % of their sum.
  return 20 * (needed_kbps() - *burst_kbps) < needed_kbps() + *burst_kbps;
}

std::string DsiLink::need_text() const {
  return fmt::format("{} {}at {} bits needs {}, which is {} a lane on {}{}", mhz_text(pixel_clock_khz),
                     are_bits_assumed ? "even " : "", bits, gbps_text(pixel_clock_khz * bits), gbps_text(needed_kbps()),
                     is_dual ? "two links of " : "", counted(lanes, "DSI lane"));
}

std::optional<DsiLaneLimits> dsi_limits_of(const Panel& panel) {
  if (!panel.clock) return std::nullopt;
  const LaneLimits& lanes = panel.clock->port.platform->lanes;
  if (lanes.dsi_kbps == 0) return std::nullopt;
  return DsiLaneLimits{platform_text(*panel.clock), {lanes.least_dsi_kbps, lanes.dsi_kbps}, platform_severity(panel)};
}

void check_burst_rate(const DsiLink& link, const Place& place, Findings& findings) {
  if (!link.burst_kbps || *link.burst_kbps >= link.needed_kbps()) return;
  const bool is_taken = link.linux_takes_burst_rate();
  findings.add("dsi-burst-rate", is_taken ? Severity::warning : Severity::error, place,
               fmt::format("the burst rate is {}, but {}; {}", setting_text(Setting::dsi_burst_rate, *link.burst_kbps),
                           link.need_text(),
                           is_taken ? "Linux raises it, but the firmware may not" : "Linux would find no panel"),
               fmt::format("state a dsi.burst_rate of at least {}, or leave the key out for 'patch' to raise it",
                           whole_mbps_text(link.needed_kbps())));
}

void check_highest_lane_rate(const DsiLink& link, const std::optional<DsiLaneLimits>& limits, const Place& place,
                             Findings& findings) {
  DsiLaneLimits limit = limits.value_or(DsiLaneLimits{"D-PHY 1.1", {0, kCommonDsiLaneKbps}, Severity::warning});
  if (link.lane_kbps() > kFastestDsiLaneKbps) limit = {"D-PHY 1.2", {0, kFastestDsiLaneKbps}, Severity::error};
  if (link.lane_kbps() <= limit.kbps.high) return;
  findings.add(
      "link-bandwidth", limit.severity, place,
      fmt::format("{}; {} carries at most {}", lane_rate_cause(link), limit.holder, gbps_text(limit.kbps.high)),
      link.lane_kbps() == link.needed_kbps() ? "check dsi's lanes and colour_depth against the datasheet"
                                             : "state a lower dsi.burst_rate");
}

void check_lowest_lane_rate(const DsiLink& link, const DsiLaneLimits& limits, const Place& place, Findings& findings) {
  if (link.lane_kbps() >= limits.kbps.low) return;
  findings.add("dsi-lane-rate", limits.severity, place,
               fmt::format("{}; a lane of {} runs at {} at least, so Linux would leave the panel dark",
                           lane_rate_cause(link), limits.holder, gbps_text(limits.kbps.low)),
               fmt::format("if the panel takes it, state fewer lanes, or 'dsi: {{mode: burst, burst_rate: {}}}'",
                           whole_mbps_text(limits.kbps.low)));
}

}  // namespace dtdgen
