// The JSON half of image_report.hpp.
#include <nlohmann/json.hpp>

#include "cli/reports/chips_report.hpp"
#include "cli/reports/image_report.hpp"
#include "cli/reports/resident_report.hpp"
#include "cli/reports/vbt_report.hpp"

namespace dtdgen {
namespace {

Json rom_json(const OptionRom& rom) {
  return {{"offset", rom.offset},
          {"length", rom.length},
          {"vendor", rom.pci ? Json(rom.pci->vendor) : Json()},
          {"device", rom.pci ? Json(rom.pci->device) : Json()},
          {"x86", rom.is_x86()},
          {"truncated", rom.is_truncated()},
          {"checksum_ok", rom.is_x86() && !rom.is_truncated() ? Json(rom.sum == 0) : Json()}};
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
  for (const char* key : {"roms", "vbts", "tables", "chips_tables"}) json[key] = Json::array();
  for (const OptionRom& rom : image.roms) {
    json["roms"].push_back(rom_json(rom));
    json["roms"].back()["portrait_boot"] = resident_json(image.bytes, rom);
    json["roms"].back()["boot_logo"] = stored_logo_json(image, rom);
  }
  for (const ParsedVbt& vbt : image.vbts) json["vbts"].push_back(vbt_json(vbt));
  for (const ChipsTable& table : image.chips_tables) json["chips_tables"].push_back(chips_json(table));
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
