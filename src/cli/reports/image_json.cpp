// The JSON half of image_report.hpp.
#include <nlohmann/json.hpp>

#include "cli/reports/image_report.hpp"
#include "rompatch/chip.hpp"

namespace dtdgen {
namespace {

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

Json rom_json(const OptionRom& rom) {
  return {{"offset", rom.offset},
          {"length", rom.length},
          {"vendor", rom.pci ? Json(rom.pci->vendor) : Json()},
          {"device", rom.pci ? Json(rom.pci->device) : Json()},
          {"x86", rom.is_x86()},
          {"truncated", rom.is_truncated()},
          {"checksum_ok", rom.is_x86() && !rom.is_truncated() ? Json(rom.sum == 0) : Json()}};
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

Json table_json(const IegdTable& table) {
  Json records = Json::array();
  for (const IegdRecord& record : table.records) {
    records.push_back({{"offset", table.offset_of(records.size())},
                       {"width", record.width},
                       {"height", record.height},
                       {"refresh_hz", record.refresh_hz},
                       {"pixel_clock_khz", record.pixel_clock_khz},
                       {"mode_number", record.mode_number},
                       {"flags", record.flags},
                       {"native", record.is_native()},
                       {"hint", record.is_hint()},
                       {"registers", json_of(record.registers)}});
  }
  return {
      {"offset", table.offset}, {"layout", table.layout->name}, {"count", table.records.size()}, {"records", records}};
}

}  // namespace

void add_json(Json& json, const Image& image) {
  json["kind"] = kind_of(image);
  json["size"] = image.bytes.size();
  for (const char* key : {"roms", "vbts", "tables"}) json[key] = Json::array();
  for (const OptionRom& rom : image.roms) json["roms"].push_back(rom_json(rom));
  for (const VbtPart& vbt : image.vbts) json["vbts"].push_back(vbt_json(vbt));
  for (const IegdTable& table : image.tables) json["tables"].push_back(table_json(table));
}

Json json_of(std::span<const FieldGroup> groups, const std::string& left, const std::string& right) {
  Json json = Json::array();
  for (const FieldGroup& group : groups) {
    for (const Comparison& row : group.rows) {
      json.push_back({{"structure", group.title},
                      {"field", row.name},
                      {left, row.left},
                      {right, row.right},
                      {"differs", row.differs()}});
    }
  }
  return json;
}

}  // namespace dtdgen
