#include "firmware/patch_choice.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "firmware/part_names.hpp"
#include "flash/repack.hpp"

namespace dtdgen {
namespace {

bool is_writable(const VideoPart& part) {
  return !part.obstacle;
}

[[noreturn]] void refuse_compressed(const Firmware& firmware, const VideoParts& parts) {
  std::string help = "add --repack";
  if (const auto& obstacle = parts.front()->obstacle; obstacle && parts_where(parts, is_writable).empty())
    help = fmt::format("--repack would refuse, since {}\n{}", obstacle->cause, flash::kWayOut);
  refuse("repack-needed", {firmware.tree.file},
         fmt::format("the panel table is compressed in this {}, in {}", kind_of(firmware), numbers_of(parts)),
         fmt::format("{}\n{}", help, list_of(parts)));
}

const VideoPart* part_around(const Firmware& firmware, std::size_t offset) {
  for (const VideoPart& part : firmware.parts()) {
    if (part.is_compressed()) continue;
    const std::size_t start = firmware.offset_of(part);
    if (offset >= start && offset < start + part.image.bytes.size()) return &part;
  }
  return nullptr;
}

// For an image none of whose parts has an uncompressed table. `strays` are the tables that lie in no part.
[[noreturn]] void refuse_without_uncompressed_table(const Firmware& firmware, const std::vector<TargetPtr>& strays) {
  if (const VideoParts compressed = parts_with_tables(firmware); !compressed.empty())
    refuse_compressed(firmware, compressed);
  if (strays.empty()) refuse_without_table(firmware);
  refuse("no-panel-table", {firmware.tree.file},
         fmt::format("no video ROM or VBT of this {} has a panel table", kind_of(firmware)),
         "these bytes of other modules look like one; name one only if you know that a display driver reads it:\n" +
             list_of(strays));
}

std::string_view flag_that_needs_code(const PatchRequest& request) {
  if (request.logo) return "--splash";
  return request.options.portrait_boot ? "--portrait-boot" : "--verify";
}

// Said before a choice of parts is asked for, since none of them would do.
void require_rom_among(const Firmware& firmware, const VideoParts& parts, const PatchRequest& request) {
  if (!request.verifies || std::ranges::any_of(parts, &VideoPart::is_rom)) return;
  const VideoParts roms = parts_where(parts_with_tables(firmware), [](const VideoPart& part) { return part.is_rom(); });
  refuse("option-not-applicable", {firmware.tree.file},
         fmt::format("{} needs a video ROM's code, and there is none in {}", flag_that_needs_code(request),
                     numbers_of(parts)),
         "name a ROM too, with --part:\n" + list_of(roms));
}

}  // namespace

void require_rom_for_code(const Firmware& firmware, const PatchRequest& request) {
  const VideoParts parts = parts_with_tables(firmware);
  if (!request.verifies || parts.empty() || std::ranges::any_of(parts, &VideoPart::is_rom)) return;
  const std::string_view flag = flag_that_needs_code(request);
  std::string help =
      fmt::format("patch without {}{}: the panel still goes into the VBT, and 'dtdgen inspect --panel' checks it", flag,
                  request.logo ? " and --screenshot" : "");
  if (request.options.portrait_boot) {
    help +=
        "\nwithout a legacy video BIOS, the firmware draws its own logo, and an option ROM cannot draw one"
        "\nreplace that picture with the vendor's logo tool or UEFITool, or in coreboot's build";
  }
  refuse("option-not-applicable", {firmware.tree.file},
         fmt::format("{} needs a video ROM's code, and this image has its panel tables only in standalone VBTs", flag),
         help);
}

UncompressedTable choose_uncompressed_table(const Firmware& firmware, const Image& image, const PlaceChoice& choice) {
  TargetChoice table = choice.table;
  if (const VideoParts named = named_parts(firmware, choice); !named.empty()) {
    const VideoPart& part = *named.front();
    if (part.is_compressed()) refuse_compressed(firmware, named);
    table.at = firmware.offset_of(part) + choose_target(part.image, table)->offset;
  } else if (!table.at) {
    const std::vector<TargetPtr> all = find_targets(image, table);
    std::vector<TargetPtr> in_parts = all;
    std::erase_if(in_parts, [&](const TargetPtr& target) { return part_around(firmware, target->offset) == nullptr; });
    if (in_parts.empty()) refuse_without_uncompressed_table(firmware, all);
    const TargetPtr target = choose_among(image, in_parts, table);
    return {target, part_around(firmware, target->offset)};
  }
  const TargetPtr target = choose_target(image, table);
  return {target, part_around(firmware, target->offset)};
}

VideoParts choose_copies(const Firmware& firmware, const PatchRequest& request) {
  const bool are_named = !request.place.parts.empty();
  VideoParts copies = are_named ? named_parts(firmware, request.place) : parts_with_tables(firmware);
  if (copies.empty()) refuse_without_table(firmware);
  require_rom_among(firmware, copies, request);
  const VideoParts writable = parts_where(parts_with_tables(firmware), is_writable);
  // Where nothing can be written, there is nothing to choose either.
  if (!are_named && !writable.empty())
    require_copies(firmware, copies, "choose with --part, which takes several as 0,2");
  for (const VideoPart* copy : copies) {
    if (!copy->obstacle) continue;
    flash::refuse_to_write(
        firmware.tree.file, fmt::format("part {} ({})", copy->number, name_of(*copy)), *copy->obstacle,
        std::string(flash::kWayOut) + (writable.empty() ? "" : "\nor patch only:\n" + list_of(writable)));
  }
  return copies;
}

}  // namespace dtdgen
