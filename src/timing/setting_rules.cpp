// The rules of rules.hpp that judge a panel's settings.
#include <fmt/core.h>

#include <set>

#include "support/text.hpp"
#include "timing/dsi_link.hpp"
#include "timing/rules.hpp"
#include "timing/setting_table.hpp"

namespace dtdgen {
namespace {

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
  auto limits = dsi_limits_of(panel);
  // An inferred platform is that of a VBT, which judges the link with what the panel file leaves out.
  if (!lanes || (limits && panel.clock && panel.clock->is_inferred)) return;
  const auto depth = settings.value(Setting::colour_depth);
  const auto mode = settings.value(Setting::dsi_mode);
  DsiLink link = {.pixel_clock_khz = panel.native.pixel_clock_khz,
                  .bits = depth.value_or(kLeastColourDepth),
                  .are_bits_assumed = !depth,
                  .lanes = *lanes,
                  .is_dual = settings.value(Setting::dsi_dual_link).value_or(kSingleLink) != kSingleLink};
  if (mode.value_or(kBurstMode) == kBurstMode) link.burst_kbps = settings.value(Setting::dsi_burst_rate);
  const Place place = panel.sheet.place(settings[link.burst_kbps ? Setting::dsi_burst_rate : Setting::dsi_lanes].at);
  check_burst_rate(link, place, findings);
  check_highest_lane_rate(link, limits, place, findings);

  // In burst mode without a rate, 'patch' chooses one that is high enough. Without a mode, the VBT's may be that.
  if (!limits || (mode == kBurstMode && !link.burst_kbps)) return;
  if (!mode) limits->severity = Severity::warning;
  constexpr std::int64_t kMostDsiDepth = 24;
  link.bits = depth.value_or(kMostDsiDepth);
  check_lowest_lane_rate(link, *limits, place, findings);
}

void warn_of_other_interface(const Datasheet& sheet, const std::string& key, std::string_view group, PanelLink link,
                             Position at, Findings& findings) {
  findings.warning(
      "setting-interface", sheet.place(at),
      fmt::format("{} is for {} panels, but the interface is {}", key, name_of(link), name_of(sheet.interface.value())),
      fmt::format("correct the interface, or leave '{}' out", group));
}

// One warning for each link whose keys are given in vain.
void check_interface(const Datasheet& sheet, Findings& findings) {
  if (!sheet.interface) return;
  std::set<std::optional<PanelLink>> settled = {link_of(sheet.interface)};
  for (const SettingRow& row : setting_rows()) {
    const Figure& figure = sheet.settings[row.setting];
    if (figure.given() && row.link && settled.insert(row.link).second)
      warn_of_other_interface(sheet, key_of(row.setting), row.group, *row.link, figure.at, findings);
  }
  for (const auto& [sequence, list] : sheet.settings.commands) {
    if (settled.insert(PanelLink::dsi).second)
      warn_of_other_interface(sheet, key_of(sequence), kDsiGroup, PanelLink::dsi, list.at, findings);
  }
  if (sheet.settings.value(Setting::colour_depth) == 30 && link_of(sheet.interface) == PanelLink::lvds) {
    findings.warning("setting-interface", sheet.place(sheet.settings[Setting::colour_depth].at),
                     "colour_depth is 30; Intel's LVDS ports send 18 or 24 bits");
  }
}

void check_burst_rate_is_used(const Datasheet& sheet, Findings& findings) {
  const auto mode = sheet.settings.value(Setting::dsi_mode);
  if (!mode || mode == kBurstMode || !sheet.settings.value(Setting::dsi_burst_rate)) return;
  findings.warning(
      "setting-unread", sheet.place(sheet.settings[Setting::dsi_burst_rate].at),
      fmt::format("dsi.burst_rate is for burst mode, but dsi.mode is {}", setting_text(Setting::dsi_mode, *mode)),
      "correct the mode, or leave the rate out");
}

}  // namespace

void check_link(const Panel& panel, Findings& findings) {
  check_edp_link(panel, findings);
  check_dsi_link(panel, findings);
}

void check_settings(const Panel& panel, Findings& findings) {
  const Datasheet& sheet = panel.sheet;
  for (const SettingRow& row : setting_rows()) {
    const Figure& figure = sheet.settings[row.setting];
    if (figure.max && !sheet.settings.value(row.setting)) {
      findings.warning("setting-open", sheet.place(figure.at),
                       fmt::format("{} has only a max, so no value follows and none is written", key_of(row.setting)),
                       "add a typ or a min");
    }
  }
  check_interface(sheet, findings);
  check_burst_rate_is_used(sheet, findings);
}

}  // namespace dtdgen
