// The JSON half of patch_report.hpp.
#include <nlohmann/json.hpp>

#include "cli/reports/flash_report.hpp"
#include "cli/reports/image_report.hpp"
#include "cli/reports/patch_report.hpp"
#include "cli/reports/resident_report.hpp"
#include "cli/reports/simulation_report.hpp"

namespace dtdgen {
namespace {

Json verify_json(const PatchedTable& table) {
  return table.run ? json_of(*table.run) : Json();
}

Json edits_json(const Plan& plan) {
  Json json = Json::array();
  for (const Edit& edit : plan.edits) {
    json.push_back({{"offset", edit.offset},
                    {"old", to_hex(edit.old_bytes)},
                    {"new", to_hex(edit.new_bytes)},
                    {"meaning", edit.meaning}});
  }
  return json;
}

Json patched_table_json(const PatchedTable& table) {
  const Target& target = *table.target;
  const Plan& plan = table.patch.plan;
  const auto& clock = plan.clock ? plan.clock : table.panel.clock;
  Image result = target.image;
  result.bytes = table.patch.result;
  return {{"verify", verify_json(table)},
          {"image", target.image.file},
          {"target",
           {{"kind", target.kind()},
            {"offset", target.offset},
            {"rom_offset", target.rom != nullptr ? Json(target.rom->offset) : Json()},
            {"layout", target.layout().empty() ? Json() : Json(target.layout())},
            {"slot", plan.slot ? Json(*plan.slot) : Json()},
            {"intel_number", plan.slot ? Json(*plan.slot + 1) : Json()}}},
          {"panel", table.panel.sheet.name},
          {"native", json_of(table.panel.native)},
          {"centre_pan", plan.hint ? json_of(*plan.hint) : Json()},
          {"portrait_boot", target.rom != nullptr ? resident_json(table.patch.result, *target.rom) : Json()},
          {"boot_logo", target.rom != nullptr ? stored_logo_json(result, *target.rom) : Json()},
          {"clock", clock ? json_of(*clock, table.panel.native) : Json()},
          {"fields", json_of(table.patch.changes, "before", "after")},
          {"edits", edits_json(plan)}};
}

// Each part has its table's keys, less those that all share. The top level's "verify" is that of the last ROM that ran.
void add_repack_json(Json& json, const PatchResult& result) {
  json["family"] = family_json(*result.firmware);
  json["parts"] = Json::array();
  json["repack"] = result.repack ? json_of(*result.repack) : Json();
  for (const PatchedTable& table : result.tables) {
    Json own = patched_table_json(table);
    for (const char* shared : {"image", "panel"}) own.erase(shared);
    for (const VideoPart* part : table.parts) json["parts"].emplace_back(json_of(*part)).update(own);
    if (table.run) json["verify"] = own["verify"];
    json["image"] = result.firmware->tree.file;
  }
}

}  // namespace

void add_json(Json& json, const PatchResult& result) {
  if (!result.tables.empty()) json.update(patched_table_json(result.tables.front()));
  if (result.is_repack) add_repack_json(json, result);
}

}  // namespace dtdgen
