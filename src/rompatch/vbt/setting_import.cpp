#include "rompatch/vbt/setting_import.hpp"

#include <fmt/core.h>

#include <initializer_list>

#include "rompatch/vbt/dsi_checks.hpp"
#include "rompatch/vbt/dsi_sequence.hpp"
#include "rompatch/vbt/shared_settings.hpp"

namespace dtdgen {
namespace {

void drop_link(PanelLink link, std::initializer_list<Setting> settings, Candidate& candidate) {
  for (const Setting setting : settings) candidate.sheet.settings[setting] = {};
  candidate.findings.note(
      "link-dropped", candidate.place(),
      fmt::format("the {} link that the slot states cannot carry its timing, so it is left out", name_of(link)));
}

void import_dsi(const SlotSettings& slot, const Timing& timing, Candidate& candidate) {
  const auto link = dsi_link_of(slot, timing);
  if (!link) return;
  Settings& settings = candidate.sheet.settings;
  if (settings.value(Setting::dsi_mode) != kBurstMode) settings[Setting::dsi_burst_rate] = {};
  if (is_dsi_compressed(slot)) warn_dropped(candidate, {}, "DSC compression");
  if (!link->is_dual) settings[Setting::dsi_dual_link] = {};
  if (link->needed_kbps() > kFastestDsiLaneKbps) {
    drop_link(PanelLink::dsi, {Setting::dsi_lanes, Setting::dsi_burst_rate}, candidate);
  } else if (settings.value(Setting::dsi_burst_rate) && !link->linux_takes_burst_rate()) {
    drop_link(PanelLink::dsi, {Setting::dsi_burst_rate}, candidate);
  }

  const MipiEntry entry = read_mipi_entry(slot.target.image.bytes, slot.target.vbt.header, slot.slot.index);
  if (!entry.fault.empty()) {
    candidate.findings.warning("dsi-unreadable", candidate.place(), "the DSI commands are left out: " + entry.fault);
  } else if (const std::string elements = board_elements_text(entry); !elements.empty()) {
    candidate.findings.note("dsi-board-elements", candidate.place(),
                            "these belong to the board, and are left out with their delays: " + elements,
                            "'patch' keeps those of the VBT that it writes into");
  }
}

}  // namespace

void import_settings(const VbtTarget& target, const Slot& slot, const Timing& timing, Candidate& candidate) {
  SlotSettings settings = settings_of_slot(target, slot, slot.link);
  settings.held = settings.before;
  candidate.sheet.settings = settings.before;
  // Most tables keep eDP's lanes from Intel's template, as nothing reads them.
  if (slot.link == PanelLink::edp && pixel_kbps(timing.pixel_clock_khz, settings.before) > edp_kbps(settings.before))
    drop_link(PanelLink::edp, {Setting::edp_lanes, Setting::edp_link_rate}, candidate);
  if (slot.link == PanelLink::dsi) import_dsi(settings, timing, candidate);
  warn_of_split_settings(settings, candidate.place(), candidate.findings);
}

}  // namespace dtdgen
