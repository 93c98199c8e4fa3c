#include "cli/reports/flash_report.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/reports/image_report.hpp"
#include "firmware/part_choice.hpp"
#include "firmware/part_names.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

std::string_view packing_of(const VideoPart& part) {
  return flash::name_of(part.packed_in() != nullptr ? part.packed_in()->codec : flash::Codec::none);
}

std::string part_text(const VideoPart& part) {
  return fmt::format("\nPart {:<3} {}, {} bytes{}\n  place       {}\n  packing     {}\n  writable    {}\n", part.number,
                     name_of(part), part.image.bytes.size(), part.has_table ? "" : "; no panel table", place_of(part),
                     packing_of(part),
                     part.obstacle    ? "no: " + part.obstacle->cause
                     : part.has_table ? "yes, with 'patch --repack'"
                                      : "yes");
}

}  // namespace

std::string text_of(const Firmware& firmware, const VideoParts& shown) {
  std::string text = fmt::format("{}: {}, {} bytes\n", printable(firmware.tree.file), kind_of(firmware),
                                 firmware.tree.root().content.size());
  for (const VideoPart& part : firmware.parts()) text += part_text(part);
  for (const VideoParts& identical : group_identical(shown)) {
    text += fmt::format("\n== In {}{}\n{}", numbers_of(identical), identical.size() > 1 ? ", which are identical" : "",
                        contents_text(identical.front()->image));
  }
  if (!firmware.parts().empty()) return text;
  const Image image = firmware.plain_image();
  return image.is_empty() ? text : text + contents_text(image);
}

Json family_json(const Firmware& firmware) {
  return firmware.tree.family.empty() ? Json() : Json(firmware.tree.family);
}

Json json_of(const VideoPart& part) {
  return {{"number", part.number},
          {"kind", part.rom() != nullptr ? "option ROM" : "VBT"},
          {"name", name_of(part)},
          {"size", part.image.bytes.size()},
          {"place", place_of(part)},
          {"packing", packing_of(part)},
          {"panel_table", part.has_table},
          {"writable", !part.obstacle},
          {"obstacle", part.obstacle ? Json(part.obstacle->cause) : Json()}};
}

void add_json(Json& json, const Firmware& firmware) {
  add_json(json, firmware.plain_image());
  json.update({{"family", family_json(firmware)}, {"wrappers", firmware.tree.wrappers}, {"parts", Json::array()}});
  for (const VideoPart& part : firmware.parts()) add_json(json["parts"].emplace_back(json_of(part)), part.image);
}

std::string text_of(const flash::Repack& repack) {
  if (repack.ranges.empty()) return {};
  std::string text = repack.packed.empty() ? "" : "\nPacked again\n";
  for (const flash::PackedModule& packed : repack.packed) {
    const std::string_view outcome = packed.has_moved            ? "; moved into free space"
                                     : packed.size > packed.room ? "; grown into its padding"
                                                                 : "";
    text += fmt::format("  {}: {} bytes of {}, in a place of {}{}\n", flash::title_of(*packed.module), packed.size,
                        flash::name_of(packed.module->codec), packed.room, outcome);
  }
  text += "\nRanges of the image that changed\n";
  for (const flash::ChangedRange& range : repack.ranges) {
    text += fmt::format("  {:#08x}-{:#08x}  {:>13}  {}\n", range.offset, range.offset + range.size - 1,
                        counted(static_cast<long long>(range.size), "byte"), range.meaning);
  }
  return text;
}

Json json_of(const flash::Repack& repack) {
  Json json = {{"modules", Json::array()}, {"ranges", Json::array()}};
  for (const flash::PackedModule& packed : repack.packed) {
    json["modules"].push_back({{"name", flash::title_of(*packed.module)},
                               {"packing", flash::name_of(packed.module->codec)},
                               {"size", packed.size},
                               {"room", packed.room},
                               {"moved", packed.has_moved}});
  }
  for (const flash::ChangedRange& range : repack.ranges)
    json["ranges"].push_back({{"offset", range.offset}, {"size", range.size}, {"meaning", range.meaning}});
  return json;
}

}  // namespace dtdgen
