#include "firmware/inspection.hpp"

#include <fmt/core.h>

#include "firmware/part_names.hpp"
#include "rompatch/resident/code.hpp"
#include "timing/rules.hpp"

namespace dtdgen {
namespace {

std::vector<FieldGroup> compare_table(const Image& image, const TargetChoice& choice, std::optional<int> slot,
                                      const Panel& panel, Findings& findings) {
  const TargetPtr target = choose_target(image, choice);
  check_drivers_of(target->platform(slot, panel.sheet), panel, findings);
  return target->compare(slot, panel, findings);
}

}  // namespace

void check_contents(const Image& image, Findings& findings) {
  for (const OptionRom& rom : image.roms) {
    check_rom(rom, image.file, findings);
    check_resident_code(image.bytes, rom, image.file, findings);
    if (!rom.is_truncated()) continue;
    findings.warning("rom-truncated", {image.file},
                     fmt::format("the ROM at {:#x} is truncated to {} of {} bytes, so it cannot be patched or flashed",
                                 rom.offset, rom.present, rom.length));
  }
  for (const ParsedVbt& parsed : image.vbts) {
    const Vbt& vbt = parsed.header;
    if (vbt.fault.empty()) {
      check_vbt(vbt, image.file, findings);
    } else {
      findings.error("vbt-corrupt", {image.file},
                     fmt::format("the VBT at {:#x} cannot be read: {}", vbt.offset, vbt.fault));
    }
  }
}

VideoParts inspect_parts(const Firmware& firmware, const PlaceChoice& choice, Findings& findings) {
  warn_of_unread(firmware, findings);
  VideoParts parts = choice.parts.empty() ? parts_where(all_parts(firmware), &VideoPart::has_table_or_vbt)
                                          : named_parts(firmware, choice);
  for (const VideoParts& identical : group_identical(parts)) check_contents(identical.front()->image, findings);
  return parts;
}

std::vector<FieldGroup> compare_with_panel(const Firmware& firmware, const PlaceChoice& choice, std::optional<int> slot,
                                           const Panel& panel, Findings& findings) {
  Findings told_by_inspect_parts;
  const VideoParts parts = tables_to_read(firmware, choice, told_by_inspect_parts);
  if (parts.empty()) return compare_table(firmware.plain_image(), choice.table, slot, panel, findings);
  std::vector<FieldGroup> groups;
  for (const VideoParts& identical : group_identical(parts)) {
    for (FieldGroup& group : compare_table(identical.front()->image, choice.table, slot, panel, findings)) {
      group.title += fmt::format(" ({})", numbers_of(identical));
      groups.push_back(std::move(group));
    }
  }
  return groups;
}

std::optional<Image> image_to_import(const Firmware& firmware, const PlaceChoice& choice, Findings& findings) {
  const VideoPart* part = choose_part(firmware, tables_to_read(firmware, choice, findings), findings);
  Image image = part != nullptr ? part->image : firmware.plain_image();
  if (image.is_empty() && !choice.table.at && choice.table.layout == nullptr) return std::nullopt;
  return image;
}

}  // namespace dtdgen
