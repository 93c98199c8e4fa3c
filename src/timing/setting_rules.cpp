// The rules of rules.hpp that judge a panel's settings.
#include <fmt/core.h>

#include <utility>

#include "support/number.hpp"
#include "support/text.hpp"
#include "timing/rules.hpp"
#include "timing/setting_table.hpp"

namespace dtdgen {
namespace {

// What a lane carries at most, in kbit/s: in MIPI D-PHY 1.1, and in 1.2, the latest that Intel's chips have.
constexpr std::int64_t kCommonDsiLaneKbps = 1'500'000;
constexpr std::int64_t kFastestDsiLaneKbps = 2'500'000;

std::string gbps_text(std::int64_t kbps) {
  return decimal_text(divide_rounded(kbps, 1000), 3) + " Gbit/s";
}

// "148.5 MHz at 24 bits needs 3.564 Gbit/s"
std::string need_text(const Panel& panel) {
  const auto depth = panel.sheet.settings.value(Setting::colour_depth);
  return fmt::format("{} {}at {} bits needs {}", mhz_text(panel.native.pixel_clock_khz), depth ? "" : "even ",
                     depth.value_or(kLeastColourDepth),
                     gbps_text(pixel_kbps(panel.native.pixel_clock_khz, panel.sheet.settings)));
}

void check_edp_link(const Panel& panel, Findings& findings) {
  const Settings& settings = panel.sheet.settings;
  const auto lanes = settings.value(Setting::edp_lanes);
  const auto rate = settings.value(Setting::edp_link_rate);
  if ((!lanes && !rate) || pixel_kbps(panel.native.pixel_clock_khz, settings) <= edp_kbps(settings)) return;
  findings.error("link-bandwidth", panel.sheet.place(settings[lanes ? Setting::edp_lanes : Setting::edp_link_rate].at),
                 fmt::format("{}; eDP carries {} on {} at {}", need_text(panel), gbps_text(edp_kbps(settings)),
                             lanes ? counted(*lanes, "lane") : "all 4 lanes",
                             rate ? setting_text(Setting::edp_link_rate, *rate) : "its highest rate"),
                 "check edp's lanes and link_rate, and colour_depth, against the datasheet");
}

void check_dsi_link(const Panel& panel, Findings& findings) {
  const Settings& settings = panel.sheet.settings;
  const auto lanes = settings.value(Setting::dsi_lanes);
  if (!lanes) return;
  const std::int64_t kbps = divide_rounded(pixel_kbps(panel.native.pixel_clock_khz, settings), *lanes);
  if (kbps <= kCommonDsiLaneKbps) return;
  const bool is_beyond_all = kbps > kFastestDsiLaneKbps;
  findings.add("link-bandwidth", is_beyond_all ? Severity::error : Severity::warning,
               panel.sheet.place(settings[Setting::dsi_lanes].at),
               fmt::format("{}, which is {} a lane on {}; D-PHY {} carries at most {}", need_text(panel),
                           gbps_text(kbps), counted(*lanes, "DSI lane"), is_beyond_all ? "1.2" : "1.1",
                           gbps_text(is_beyond_all ? kFastestDsiLaneKbps : kCommonDsiLaneKbps)),
               "check dsi's lanes and colour_depth against the datasheet");
}

}  // namespace

void check_link(const Panel& panel, Findings& findings) {
  check_edp_link(panel, findings);
  check_dsi_link(panel, findings);
}

void check_settings(const Panel& panel, Findings& findings) {
  const Datasheet& sheet = panel.sheet;
  std::optional<PanelLink> reported;
  for (const SettingRow& row : setting_rows()) {
    const Figure& figure = sheet.settings[row.setting];
    if (figure.max && !sheet.settings.value(row.setting)) {
      findings.warning("setting-open", sheet.place(figure.at),
                       fmt::format("{} has only a max, so no value follows and none is written", key_of(row.setting)),
                       "add a typ or a min");
    }
    if (!figure.given() || !sheet.interface || !row.link || row.link == link_of(sheet.interface)) continue;
    if (std::exchange(reported, row.link) == row.link) continue;
    findings.warning("setting-interface", sheet.place(figure.at),
                     fmt::format("{} is for {} panels, but the interface is {}", key_of(row.setting),
                                 name_of(*row.link), name_of(*sheet.interface)),
                     fmt::format("correct the interface, or leave '{}' out", row.group));
  }
  if (sheet.settings.value(Setting::colour_depth) == 30 && link_of(sheet.interface) == PanelLink::lvds) {
    findings.warning("setting-interface", sheet.place(sheet.settings[Setting::colour_depth].at),
                     "colour_depth is 30; Intel's LVDS ports send 18 or 24 bits");
  }
}

}  // namespace dtdgen
