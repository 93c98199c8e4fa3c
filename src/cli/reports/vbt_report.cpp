#include "cli/reports/vbt_report.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/reports/dsi_report.hpp"
#include "cli/reports/image_report.hpp"
#include "cli/reports/timing_text.hpp"
#include "rompatch/chip.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

std::string dtd_row(const std::optional<DecodedDtd>& dtd) {
  if (!dtd) return fmt::format("{:>12}", "no DTD");
  return timing_row(dtd->timing) + (dtd->is_interlaced() ? " interlaced" : "");
}

std::string chip_text(const Chip* chip) {
  return chip == nullptr ? "" : fmt::format(" ({})", chip->title);
}

std::string device_text(const VbtPanels& panels) {
  if (panels.first) return std::string(name_of(panels.first->link));
  if (!panels.lists_devices) return "not stated";
  return panels.second ? "only a second one" : "none built in, so the slots are not used";
}

std::string active_text(int slot_type) {
  return slot_type < kSlotCount ? slot_name(slot_type) : "none named: " + slot_choice_text(slot_type);
}

std::string_view edid_use_text(const VbtPanels& panels, const Slot& slot) {
  if (slot.link == PanelLink::dsi) return "none on DSI; the slot gives the timing";
  if (!panels.has_edid_switch) return "preferred to the slot; this VBT has no switch for that";
  return panels.prefers_edid ? "preferred to the slot" : "ignored by the firmware, but Linux prefers it to the slot";
}

// The active slot, or the one that Linux falls back on.
const Slot& leading_slot(const VbtPanels& panels) {
  return panels.slots.at(static_cast<std::size_t>(panels.slot_type < kSlotCount ? panels.slot_type : 0));
}

std::string slot_settings_text(const Slot& slot) {
  std::string rows = text_of(slot.settings, "    ");
  if (slot.settings.value(Setting::edp_lanes))
    rows += "    (the link's values are mostly stale: drivers ask the panel)\n";
  rows += long_commands_text(slot.settings.commands, "    ");
  return rows.empty() ? "" : fmt::format("\n  {} settings of {}\n{}", name_of(slot.link), slot_name(slot.index), rows);
}

std::string slots_text(const VbtPanels& panels) {
  const Slot& leading = leading_slot(panels);
  const bool has_channels = leading.link == PanelLink::lvds;
  const int second_slot = panels.second ? panels.second->slot_type : kSlotByEdid;
  std::string text =
      fmt::format("  panel       {}\n  active      {}\n", device_text(panels), active_text(panels.slot_type));
  if (panels.second)
    text += fmt::format("  2nd panel   {}, {}\n", name_of(panels.second->link), active_text(second_slot));
  text += fmt::format("  panel EDID  {}\n", edid_use_text(panels, leading));
  if (panels.forced_mode) text += fmt::format("  forced mode {} (block 51)\n", name_of(*panels.forced_mode));
  text += slot_settings_text(leading);
  if (second_slot < kSlotCount && second_slot != leading.index)
    text += slot_settings_text(panels.slots.at(static_cast<std::size_t>(second_slot)));
  text += fmt::format(
      "\n  Panel slots (* active; timings as active, front porch, sync, back porch)\n  slot Intel  resolution{}{}\n",
      kTimingHeading, has_channels ? "  LVDS" : "");
  for (const Slot& slot : panels.slots) {
    const bool is_active = slot.index == panels.slot_type || slot.index == second_slot;
    text += fmt::format("  {} {:>2} {:>5}  {:>10}{}{}\n", is_active ? '*' : ' ', slot.index, slot.index + 1,
                        name_of(slot.resolution), dtd_row(slot.dtd), has_channels ? "  " + name_of(slot.channels) : "");
    if (const auto& syncs = slot.register_syncs;
        is_active && syncs && slot.dtd && syncs->negative != negative_syncs(slot.dtd->timing))
      text += fmt::format("{:>24}  the ROM sends the LVDS register value's {}\n", "", name_of(*syncs));
    if (slot.generic && (!slot.dtd || slot.generic->timing != slot.dtd->timing)) {
      text += fmt::format("{:>24}{}\n", "block 58", timing_row(slot.generic->timing));
    }
  }
  return text;
}

std::string oem_modes_text(const std::vector<OemMode>& modes) {
  std::string rows;
  int free = 0;
  for (const OemMode& mode : modes) {
    if (mode.flags == 0) {
      ++free;
    } else {
      rows += fmt::format("  {:>4} {:#x}  {:>10}{}\n", mode.index, mode.first_vesa_number(), name_of(mode.resolution),
                          dtd_row(mode.dtd));
    }
  }
  if (!rows.empty()) rows = fmt::format("  mode  VESA  resolution{}\n{}", kTimingHeading, rows);
  return modes.empty() ? "" : fmt::format("\n  OEM modes ({} of {} free)\n{}", free, modes.size(), rows);
}

// As many to a line as fit.
std::string settings_summary(const Settings& settings) {
  constexpr std::size_t kLineLength = 100;
  std::vector<std::string> lines;
  for (const auto& [name, value] : fields_of(settings)) {
    const std::string item = fmt::format("{} {}", name, value);
    if (lines.empty() || lines.back().size() + item.size() > kLineLength) {
      lines.push_back(item);
    } else {
      lines.back() += "; " + item;
    }
  }
  std::string text;
  for (const std::string& line : lines) text += fmt::format("  {:<11} {}\n", text.empty() ? "settings" : "", line);
  return text;
}

std::string slot_summary(const Slot& slot) {
  if (!slot.generic && !slot.dtd) return fmt::format("  {}, with no DTD\n", name_of(slot.resolution));
  const Timing& timing = slot.generic ? slot.generic->timing : slot.dtd->timing;
  std::string text = text_of(timing);
  if (slot.resolution != active_size(timing)) text += fmt::format("  resolution  {}\n", name_of(slot.resolution));
  if (const auto& syncs = slot.register_syncs; syncs && syncs->negative != negative_syncs(timing))
    text += fmt::format("  syncs       the ROM sends the LVDS register value's {}\n", name_of(*syncs));
  return text + settings_summary(slot.settings);
}

Json sized_json(const Timing& timing, SizeMm size) {
  Json json = json_of(timing);
  json["size_mm"] = {{"width", size.width}, {"height", size.height}};
  return json;
}

Json dtd_json(const std::optional<DecodedDtd>& dtd) {
  return dtd ? sized_json(dtd->timing, dtd->size) : Json();
}

Json device_json(const std::optional<PanelDevice>& device) {
  if (!device) return {};
  return {{"interface", to_lower(name_of(device->link))},
          {"slot", device->slot_type < kSlotCount ? Json(device->slot_type) : Json()}};
}

Json resolution_json(Resolution resolution) {
  return {{"width", resolution.width}, {"height", resolution.height}};
}

}  // namespace

std::string vbt_text(const ParsedVbt& part) {
  const auto& [vbt, panels] = part;
  std::string text =
      fmt::format("\nVBT at {:#x}\n  platform    {}{}\n", vbt.offset, vbt.platform, chip_text(chip_of(vbt)));
  if (!vbt.fault.empty()) return text;
  text += fmt::format("  BDB version {}\n  size        {} bytes\n  checksum    {}\n", vbt.bdb_version, vbt.size,
                      checksum_text(vbt.sum));
  if (const VbtBlock* generic = vbt.block(kGenericDtdBlock)) {
    text += fmt::format("  block 58    {}; listed where it differs from block 42\n",
                        generic->is_cut_short ? "one byte past the BDB's size, so Linux drops it" : "present");
  }
  text += panels.slots.empty() ? fmt::format("  panel       {}\n", panels.fault) : slots_text(panels);
  return text + oem_modes_text(panels.oem_modes);
}

std::string vbt_summary(const ParsedVbt& part) {
  const auto& [vbt, panels] = part;
  std::string text = fmt::format("\nVBT at {:#x}: {}{}", vbt.offset, vbt.platform, chip_text(chip_of(vbt)));
  if (!vbt.fault.empty()) return text + "\n";
  text += fmt::format(", BDB version {}\n", vbt.bdb_version);
  if (panels.slots.empty()) return text + fmt::format("  panel       {}\n", panels.fault);
  const Slot& leading = leading_slot(panels);
  text += fmt::format("  panel       {}\n  active      {}\n", device_text(panels), active_text(panels.slot_type));
  if (const auto& second = panels.second)
    text += fmt::format("  2nd panel   {}, {}\n", name_of(second->link), active_text(second->slot_type));
  text += fmt::format("  panel EDID  {}\n", edid_use_text(panels, leading));
  if (panels.forced_mode) text += fmt::format("  forced mode {} (block 51)\n", name_of(*panels.forced_mode));
  std::vector<std::string> modes;
  for (const OemMode& mode : panels.oem_modes) {
    if (mode.flags != 0) modes.push_back(fmt::format("{:#x} ({})", mode.first_vesa_number(), name_of(mode.resolution)));
  }
  if (!modes.empty()) text += fmt::format("  OEM modes   {}\n", join(modes, ", "));
  return text + fmt::format("\nIn {}; -v lists all {} slots\n", slot_name(leading.index), kSlotCount) +
         slot_summary(leading);
}

Json vbt_json(const ParsedVbt& part) {
  const auto& [vbt, panels] = part;
  const Chip* chip = chip_of(vbt);
  Json json = {
      {"offset", vbt.offset},
      {"size", vbt.size},
      {"platform", vbt.platform},
      {"chip", chip != nullptr ? Json(chip->title) : Json()},
      {"bdb_version", vbt.bdb_version},
      {"checksum_ok", vbt.fault.empty() && vbt.sum == 0},
      {"active_slot", !panels.slots.empty() && panels.slot_type < kSlotCount ? Json(panels.slot_type) : Json()},
      {"panel", device_json(panels.first)},
      {"second_panel", device_json(panels.second)},
      {"prefers_edid", panels.prefers_edid},
      {"has_edid_switch", panels.has_edid_switch},
      {"settings", panels.slots.empty() ? Json() : json_of(leading_slot(panels).settings)},
      {"forced_mode", panels.forced_mode ? resolution_json(*panels.forced_mode) : Json()},
      {"slots", Json::array()},
      {"oem_modes", Json::array()}};
  for (const Slot& slot : panels.slots) {
    json["slots"].push_back(
        {{"slot", slot.index},
         {"intel_number", slot.index + 1},
         {"active", slot.index == panels.slot_type || (panels.second && slot.index == panels.second->slot_type)},
         {"resolution", resolution_json(slot.resolution)},
         {"lvds_channels", slot.channels.stated() != 0 ? Json(slot.channels.stated()) : Json()},
         {"lvds_channels_automatic", slot.channels.in_options == 0},
         {"timing", dtd_json(slot.dtd)},
         {"block_58", slot.generic ? sized_json(slot.generic->timing, slot.generic->size) : Json()}});
  }
  for (const OemMode& mode : panels.oem_modes) {
    json["oem_modes"].push_back({{"index", mode.index},
                                 {"in_use", mode.flags != 0},
                                 {"vesa_mode", mode.first_vesa_number()},
                                 {"resolution", resolution_json(mode.resolution)},
                                 {"timing", dtd_json(mode.dtd)}});
  }
  return json;
}

}  // namespace dtdgen
