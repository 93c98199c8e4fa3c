#include "cli/reports/flash_report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "cli/reports/image_report.hpp"
#include "cli/reports/timing_text.hpp"
#include "firmware/part_choice.hpp"
#include "firmware/part_names.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

std::string_view packing_of(const VideoPart& part) {
  return flash::name_of(part.compressed_in() != nullptr ? part.compressed_in()->codec : flash::Codec::none);
}

std::string writable_text(const VideoPart& part) {
  if (part.obstacle) return "no: " + part.obstacle->cause;
  return part.has_table ? "yes, with 'patch --repack'" : "yes";
}

std::string part_text(const VideoPart& part) {
  return fmt::format("\nPart {:<3} {}, {} bytes; {}\n  place       {}\n  compression {}\n  writable    {}\n",
                     part.number, name_of(part), part.image.bytes.size(), panel_of(part), place_of(part),
                     packing_of(part), writable_text(part));
}

// A row for each part, then each distinct reason why one cannot be written.
std::string parts_table(const VideoParts& parts) {
  if (parts.empty()) return {};
  std::size_t name_width = 5;
  std::size_t panel_width = 5;
  for (const VideoPart* part : parts) {
    name_width = std::max(name_width, name_of(*part).size());
    panel_width = std::max(panel_width, panel_of(*part).size());
  }
  const auto row = [&](std::string_view number, std::string_view name, std::string_view panel, std::string_view codec,
                       std::string_view writable) {
    return fmt::format("{:>4}  {:<{}}  {:<{}}  {:<11}  {}\n", number, name, name_width, panel, panel_width, codec,
                       writable);
  };
  std::string text = "\n" + row("Part", "Holds", "Panel", "Compression", "Writable");
  std::vector<std::string> causes;
  for (const VideoPart* part : parts) {
    text += row(std::to_string(part->number), name_of(*part), panel_of(*part), packing_of(*part),
                part->obstacle ? "no" : "yes");
    if (part->obstacle && part->has_table && std::ranges::count(causes, part->obstacle->cause) == 0)
      causes.push_back(part->obstacle->cause);
  }
  for (const std::string& cause : causes) text += fmt::format("Not writable: {}\n", cause);
  return text;
}

std::string repack_summary(const flash::Repack& repack) {
  std::size_t changed = 0;
  for (const flash::ChangedRange& range : repack.ranges) changed += range.size;
  std::string text = fmt::format("{} changed in {}", counted(static_cast<long long>(changed), "byte"),
                                 counted(std::ssize(repack.ranges), "range"));
  if (!repack.compressed.empty())
    text += fmt::format("; {} compressed again", counted(std::ssize(repack.compressed), "module"));
  if (const auto moved = std::ranges::count_if(repack.resized, &flash::ResizedModule::has_moved); moved > 0)
    text += fmt::format("; {} moved into free space", counted(moved, "file"));
  return "\n" + labelled("Repacked", text);
}

}  // namespace

std::string text_of(const Firmware& firmware, const VideoParts& shown, Detail detail) {
  std::string text =
      fmt::format("{}: {}, {} bytes\n", printable(firmware.tree.file), kind_of(firmware), firmware.bytes().size());
  const std::vector<VideoParts> groups = group_identical(shown);
  if (detail == Detail::full) {
    for (const VideoPart& part : firmware.parts()) text += part_text(part);
  } else {
    text += parts_table(groups.size() == 1 ? shown : all_parts(firmware));
    if (groups.size() > 1) return text;
  }
  for (const VideoParts& identical : groups) {
    const std::string_view remark = identical.size() > 1 ? ", which are identical" : "";
    text +=
        fmt::format("\n== In {}{}\n{}", numbers_of(identical), remark, contents_text(identical.front()->image, detail));
  }
  if (!firmware.parts().empty()) return text;
  const Image image = firmware.plain_image();
  return image.is_empty() ? text : text + contents_text(image, detail);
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

std::string text_of(const flash::Repack& repack, Detail detail) {
  if (repack.ranges.empty()) return {};
  if (detail == Detail::brief) return repack_summary(repack);
  std::string text = repack.compressed.empty() ? "" : "\nCompressed again\n";
  for (const flash::CompressedModule& packed : repack.compressed) {
    text += fmt::format("  {}: {} bytes of {}, in a place of {}\n", flash::title_of(*packed.module), packed.size,
                        flash::name_of(packed.module->codec), packed.room);
  }
  if (!repack.resized.empty()) text += "\nFiles with a new length\n";
  for (const flash::ResizedModule& file : repack.resized) {
    text += fmt::format("  {}: from {} to {} bytes{}\n", flash::title_of(*file.module), file.module->whole.size(),
                        file.size, file.has_moved ? "; moved to " + file.place : "");
  }
  text += "\nRanges of the image that changed\n";
  for (const flash::ChangedRange& range : repack.ranges) {
    text += fmt::format("  {:#08x}-{:#08x}  {:>13}  {}\n", range.offset, range.offset + range.size - 1,
                        counted(static_cast<long long>(range.size), "byte"), range.meaning);
  }
  return text;
}

Json json_of(const flash::Repack& repack) {
  Json json = {{"modules", Json::array()}, {"resized", Json::array()}, {"ranges", Json::array()}};
  for (const flash::CompressedModule& packed : repack.compressed) {
    json["modules"].push_back({{"name", flash::title_of(*packed.module)},
                               {"packing", flash::name_of(packed.module->codec)},
                               {"size", packed.size},
                               {"room", packed.room},
                               {"moved", packed.has_moved}});
  }
  for (const flash::ResizedModule& file : repack.resized) {
    json["resized"].push_back({{"name", flash::title_of(*file.module)},
                               {"old_size", file.module->whole.size()},
                               {"size", file.size},
                               {"moved", file.has_moved},
                               {"place", file.place}});
  }
  for (const flash::ChangedRange& range : repack.ranges)
    json["ranges"].push_back({{"offset", range.offset}, {"size", range.size}, {"meaning", range.meaning}});
  return json;
}

}  // namespace dtdgen
