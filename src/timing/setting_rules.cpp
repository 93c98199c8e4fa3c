// The rules of rules.hpp that judge a panel's settings.
#include <fmt/core.h>

#include <utility>

#include "support/number.hpp"
#include "support/text.hpp"
#include "timing/rules.hpp"
#include "timing/setting_table.hpp"

namespace dtdgen {
namespace {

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

void check_platform_edp(const Panel& panel, std::int64_t needed_kbps, Findings& findings) {
  const std::optional<Interface> interface = panel.sheet.interface;
  if (!panel.clock || (interface && interface != Interface::edp)) return;
  Settings link = panel.sheet.settings;
  const std::int64_t rate = panel.clock->port.platform->lanes.edp_kbps;
  link[Setting::edp_link_rate] = {.typ = rate};
  if (rate == 0 || needed_kbps <= edp_kbps(link)) return;
  findings.add("link-bandwidth", platform_severity(panel), panel.sheet.place_of_clock(),
               fmt::format("{}; {} goes up to {}, at which eDP carries {} on {}", need_text(panel),
                           platform_text(*panel.clock), setting_text(Setting::edp_link_rate, rate),
                           gbps_text(edp_kbps(link)), counted(link.value(Setting::edp_lanes).value_or(4), "lane")));
}

void check_edp_link(const Panel& panel, Findings& findings) {
  const Settings& settings = panel.sheet.settings;
  const auto lanes = settings.value(Setting::edp_lanes);
  const auto rate = settings.value(Setting::edp_link_rate);
  const std::int64_t needed = pixel_kbps(panel.native.pixel_clock_khz, settings);
  if ((!lanes && !rate) || needed <= edp_kbps(settings)) return check_platform_edp(panel, needed, findings);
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
  struct Limit {
    std::string holder;
    std::int64_t kbps;
    Severity severity;
  } limit = {"D-PHY 1.1", kCommonDsiLaneKbps, Severity::warning};
  if (kbps > kFastestDsiLaneKbps) {
    limit = {"D-PHY 1.2", kFastestDsiLaneKbps, Severity::error};
  } else if (panel.clock && panel.clock->port.platform->lanes.dsi_kbps != 0) {
    limit = {platform_text(*panel.clock), panel.clock->port.platform->lanes.dsi_kbps, platform_severity(panel)};
  }
  if (kbps <= limit.kbps) return;
  findings.add("link-bandwidth", limit.severity, panel.sheet.place(settings[Setting::dsi_lanes].at),
               fmt::format("{}, which is {} a lane on {}; {} carries at most {}", need_text(panel), gbps_text(kbps),
                           counted(*lanes, "DSI lane"), limit.holder, gbps_text(limit.kbps)),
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
