#include "cli/reports/vbt_report.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/reports/image_report.hpp"
#include "cli/reports/timing_text.hpp"
#include "rompatch/chip.hpp"

namespace dtdgen {
namespace {

std::string dtd_row(const std::optional<DecodedDtd>& dtd) {
  return dtd ? timing_row(dtd->timing) + (dtd->is_interlaced() ? " interlaced" : "") : fmt::format("{:>12}", "no DTD");
}

std::string chip_text(const Chip* chip) {
  return chip == nullptr ? "" : fmt::format(" ({})", chip->title);
}

std::string slots_text(const VbtPanels& panels) {
  std::string text =
      fmt::format("  active      {}\n  panel EDID  {}\n",
                  panels.slot_type < kSlotCount     ? slot_name(panels.slot_type)
                  : panels.slot_type == kSlotByEdid ? "the slot that matches the panel's EDID (255)"
                                                    : fmt::format("none (slot type {})", panels.slot_type),
                  panels.prefers_edid ? "preferred to the slot" : "ignored");
  if (panels.forced_mode) text += fmt::format("  forced mode {} (block 51)\n", name_of(*panels.forced_mode));
  text += fmt::format(
      "\n  Panel slots (* active; timings as active, front porch, sync, back porch)\n  slot Intel  resolution{}  "
      "LVDS\n",
      kTimingHeading);
  for (const Slot& slot : panels.slots) {
    text += fmt::format("  {} {:>2} {:>5}  {:>10}{}  {}\n", slot.index == panels.slot_type ? '*' : ' ', slot.index,
                        slot.index + 1, name_of(slot.resolution), dtd_row(slot.dtd), name_of(slot.channels));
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

Json sized_json(const Timing& timing, SizeMm size) {
  Json json = json_of(timing);
  json["size_mm"] = {{"width", size.width}, {"height", size.height}};
  return json;
}

Json dtd_json(const std::optional<DecodedDtd>& dtd) {
  return dtd ? sized_json(dtd->timing, dtd->size) : Json();
}

Json resolution_json(Resolution resolution) {
  return {{"width", resolution.width}, {"height", resolution.height}};
}

}  // namespace

std::string vbt_text(const VbtPart& part) {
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

Json vbt_json(const VbtPart& part) {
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
      {"prefers_edid", panels.prefers_edid},
      {"forced_mode", panels.forced_mode ? resolution_json(*panels.forced_mode) : Json()},
      {"slots", Json::array()},
      {"oem_modes", Json::array()}};
  for (const Slot& slot : panels.slots) {
    json["slots"].push_back(
        {{"slot", slot.index},
         {"intel_number", slot.index + 1},
         {"active", slot.index == panels.slot_type},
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
