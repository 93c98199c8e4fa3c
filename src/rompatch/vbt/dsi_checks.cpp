#include "rompatch/vbt/dsi_checks.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "rompatch/chip.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

// The value that the slot will have.
std::optional<std::int64_t> value_after(const SlotSettings& settings, Setting setting) {
  const auto held = settings.held.value(setting);
  return held ? held : settings.before.value(setting);
}

bool changes(const SlotSettings& settings, Setting setting) {
  return value_after(settings, setting) != settings.before.value(setting);
}

// The 18 bits of a loosely packed format take 24 on the link. Linux takes an unknown format for that one.
std::int64_t bits_on_link(const SlotSettings& settings) {
  constexpr std::uint32_t kRgb565 = 1;
  constexpr std::uint32_t kRgb666 = 2;
  if (changes(settings, Setting::colour_depth)) return value_after(settings, Setting::colour_depth).value();
  const auto format = settings.number_in(vbt_field::kVideomodeColorFormat);
  if (format == kRgb565) return 16;
  return format == kRgb666 ? 18 : 24;
}

// Linux goes by the video mode even in command mode, which leaves that field as it is.
bool will_burst(const SlotSettings& settings) {
  constexpr std::uint32_t kBurstTransferMode = 3;
  const auto mode = settings.held.value(Setting::dsi_mode);
  if (mode && mode != kCommandMode) return mode == kBurstMode;
  return settings.number_in(vbt_field::kVideoTransferMode) == kBurstTransferMode;
}

// Those of the platform that was asked for, else of the VBT's chip.
std::optional<DsiLaneLimits> slot_lane_limits(const SlotSettings& settings, const Panel& panel) {
  if (panel.clock && !panel.clock->is_inferred) return dsi_limits_of(panel);
  const Chip* chip = chip_of(settings.target.vbt.header);
  const Platform* platform = chip != nullptr ? find_platform(chip->platform) : nullptr;
  if (platform == nullptr || platform->lanes.dsi_kbps == 0) return std::nullopt;
  const int most = chip->quirks.most_dsi_kbps != 0 ? chip->quirks.most_dsi_kbps : platform->lanes.dsi_kbps;
  return DsiLaneLimits{std::string(chip->title), {platform->lanes.least_dsi_kbps, most}, Severity::warning};
}

// What the slot's old panel needed of a lane; 0 for an empty slot.
std::int64_t old_need_kbps(const SlotSettings& settings) {
  const SlotSettings unpatched = settings_of_slot(settings.target, settings.slot, PanelLink::dsi);
  return settings.slot.dtd ? dsi_link_of(unpatched, settings.slot.dtd->timing).value().needed_kbps() : 0;
}

}  // namespace

std::optional<DsiLink> dsi_link_of(const SlotSettings& settings, const Timing& timing) {
  if (settings.link != PanelLink::dsi || !settings.bits_of(vbt_field::kTargetBurstModeFreq)) return std::nullopt;
  const auto dual_link = value_after(settings, Setting::dsi_dual_link);
  DsiLink link = {.pixel_clock_khz = std::max(timing.pixel_clock_khz, dtd_clock_khz(timing.pixel_clock_khz)),
                  .bits = bits_on_link(settings),
                  .lanes = value_after(settings, Setting::dsi_lanes).value(),
                  .is_dual = dual_link != kSingleLink};
  if (dual_link == kFrontBackLinks) {
    // As Linux's intel_dsi_vbt_init() works it out, for 60 Hz.
    const std::int64_t overlap = settings.number_in(vbt_field::kPixelOverlap).value();
    link.overlap_khz = (timing.vertical.total() * overlap * 60 + 999) / 1000;
  }
  if (will_burst(settings)) {
    const std::int64_t own = settings.number_in(vbt_field::kTargetBurstModeFreq).value();
    link.burst_kbps = settings.held.value(Setting::dsi_burst_rate).value_or(own);
  }
  return link;
}

bool is_dsi_compressed(const SlotSettings& settings) {
  const PanelDevice* device = settings.target.vbt.panels.device_of_slot(settings.slot.index);
  return device != nullptr && device->link == PanelLink::dsi && device->is_compressed;
}

std::optional<std::int64_t> raised_burst_rate(const SlotSettings& settings, const Panel& panel) {
  const auto link = dsi_link_of(settings, panel.native);
  if (!link || !link->burst_kbps || settings.held.value(Setting::dsi_burst_rate)) return std::nullopt;
  const auto limits = slot_lane_limits(settings, panel);
  const std::int64_t least = limits ? limits->kbps.low : 0;
  // Some vendors' rates are a little too low. That has worked, so it stays unless the new panel needs more.
  const bool has_worked = link->linux_takes_burst_rate() && link->needed_kbps() <= old_need_kbps(settings);
  if (link->lane_kbps() >= least && (*link->burst_kbps >= link->needed_kbps() || has_worked)) return std::nullopt;
  const std::int64_t rate = in_whole_mbps(std::max(link->needed_kbps(), least));
  return row_of(Setting::dsi_burst_rate).allows(rate) ? std::optional(rate) : std::nullopt;
}

bool check_slot_dsi_link(const SlotSettings& settings, const Panel& panel, Findings& findings) {
  const auto link = dsi_link_of(settings, panel.native);
  if (!link) return true;
  const Figure& rate = panel.sheet.settings[Setting::dsi_burst_rate];
  const Place place = link->burst_kbps && rate.given() ? panel.sheet.place(rate.at) : panel.sheet.place_of_clock();
  const auto limits = slot_lane_limits(settings, panel);
  Findings found;
  check_burst_rate(*link, place, found);
  check_highest_lane_rate(*link, limits, place, found);
  if (limits) check_lowest_lane_rate(*link, *limits, place, found);
  // The check of the panel file alone may have said the same.
  for (const Finding& finding : found.items) {
    if (std::ranges::count(findings.items, finding.message, &Finding::message) == 0) findings.items.push_back(finding);
  }
  return !found.has_errors();
}

void warn_of_dsi_changes(const SlotSettings& settings, const Panel& panel, Findings& findings) {
  const auto link = dsi_link_of(settings, panel.native);
  if (!link) return;
  const Datasheet& sheet = panel.sheet;
  const Place in_image = {settings.target.image.file};
  const auto rate = settings.held.value(Setting::dsi_burst_rate);
  if (rate && !sheet.settings.value(Setting::dsi_burst_rate)) {
    findings.warning(
        "dsi-burst-raised", in_image,
        fmt::format("the slot's burst rate of {} is too low for this panel, and is raised to {}",
                    setting_text(Setting::dsi_burst_rate, settings.number_in(vbt_field::kTargetBurstModeFreq).value()),
                    setting_text(Setting::dsi_burst_rate, *rate)),
        "that is the least that will do; state dsi.burst_rate if the datasheet gives one");
  }
  if (changes(settings, Setting::dsi_lanes)) {
    findings.warning("dsi-lanes", sheet.place(sheet.settings[Setting::dsi_lanes].at),
                     fmt::format("the slot goes from {} to {}, and keeps its D-PHY times",
                                 settings.before.value(Setting::dsi_lanes).value(), counted(link->lanes, "DSI lane")),
                     "check that the board wires that many, and that dsi.init sets the panel to them if it must");
  }
  if (changes(settings, Setting::dsi_dual_link)) {
    findings.warning("dsi-dual-link", sheet.place(sheet.settings[Setting::dsi_dual_link].at),
                     "the slot's dual link changes, and with it the DSI ports that are driven",
                     "check that against the board's wiring");
  } else if (link->is_dual && !settings.held.value(Setting::dsi_dual_link)) {
    findings.warning("dsi-dual-link", in_image,
                     "the slot drives two DSI links, and the panel file does not say how many the panel has",
                     "state dsi.dual_link: none, front-back or interleaved");
  }
  if (is_dsi_compressed(settings)) {
    findings.warning("dsi-compression", in_image,
                     "the VBT has the DSI stream compressed (DSC), and that stays; a panel that does not expect the "
                     "same compression shows no picture",
                     "for such a panel, turn compression off with Intel's VBT editor, or start from a VBT without it");
  }
  if (!settings.held.value(Setting::rotation)) warn_of_dsi_rotation(settings, in_image, findings);
}

bool keeps_block_42(const VbtTarget& target, const Slot& slot, const Panel& panel, Findings& findings) {
  if (slot.link != PanelLink::dsi) return false;
  const auto is_same = [&](const Timing& own, const Timing& wanted, SizeMm size) {
    return own == wanted && size == panel.sheet.size_mm.value_or(size);
  };
  const Timing in_a_dtd = with_clock(panel.native, dtd_clock_khz(panel.native.pixel_clock_khz));
  if (slot.dtd && !slot.dtd->is_interlaced() && is_same(slot.dtd->timing, in_a_dtd, slot.dtd->size)) return true;
  if (!slot.generic || target.vbt.header.block(kGenericDtdBlock)->is_cut_short ||
      !is_same(slot.generic->timing, panel.native, slot.generic->size) || slot.resolution != active_size(panel.native))
    return false;
  findings.note("blocks-differ", {target.image.file},
                "block 58 has this DSI panel's timing already, so block 42 keeps the other one that it came with");
  return true;
}

void warn_of_dsi_rotation(const SlotSettings& settings, const Place& place, Findings& findings) {
  const std::uint32_t in_block_40 = 90 * settings.number_in(vbt_field::kLfpRotation).value_or(0);
  std::uint32_t for_linux = 90 * settings.number_in(vbt_field::kMipiRotation).value_or(0);
  if (for_linux == 0) for_linux = 180 * settings.number_in(vbt_field::kRotate180).value_or(0);
  if (in_block_40 == 0 || in_block_40 == for_linux) return;
  findings.warning(
      "setting-split", place,
      fmt::format("rotation is {} in block 40, but Linux takes a DSI panel's from blocks 52 and 1, which say {}",
                  in_block_40, for_linux),
      "'patch' writes a rotation that the panel file states into block 52 too");
}

}  // namespace dtdgen
