#include "rompatch/comparison.hpp"

#include <fmt/core.h>

#include "rompatch/chip.hpp"
#include "rompatch/vbt_fields.hpp"
#include "rompatch/vbt_warnings.hpp"

namespace dtdgen {
namespace {

void warn_of_missing_hint(const Image& image, const Panel& panel, Findings& findings) {
  if (!panel.centre_pan_is_asked || !panel.centre_pan) return;
  findings.warning("hint-absent", {image.file},
                   fmt::format("a centre-pan of mode {} is asked for, which the image does not hold",
                               name_of(panel.centre_pan->mode)));
}

std::vector<FieldGroup> compare_slot(const Image& image, const Target& target, const Slot& slot, const Panel& panel,
                                     Findings& findings) {
  Resolution resolution = {panel.native.horizontal.active, panel.native.vertical.active};
  const auto& hint = panel.centre_pan;
  if (hint && can_centre_pan(target) && slot.resolution == Resolution{hint->mode.width, hint->mode.height}) {
    resolution = slot.resolution;
    if (!panel.centre_pan_is_asked) {
      findings.note("hint-present", {image.file},
                    fmt::format("the slot's resolution makes the ROM centre-pan mode {}, which suits this panel and so "
                                "counts as no difference",
                                name_of(hint->mode)));
    }
  } else {
    warn_of_missing_hint(image, panel, findings);
  }

  warn_of_channels(image, *target.vbt, slot, panel, findings);

  std::vector<FieldGroup> groups;
  const SizeMm size = panel.sheet.size_mm.value_or(SizeMm{});
  if (!slot.generic || dtd_misfits(panel.native, size).empty()) {
    groups.push_back(
        {"Block 42, " + slot_name(slot.index),
         compare(fields_of(slot.resolution, slot.dtd), fields_of(resolution, as_dtd(panel.native, size)))});
  } else {
    findings.warning("block-58-only", {image.file},
                     "no DTD can hold this timing, so only block 58 is compared; block 42 holds another");
  }
  if (slot.generic) {
    groups.push_back({"Block 58, " + slot_name(slot.index),
                      compare(fields_of(*slot.generic), fields_of(GenericDtd{panel.native, size}))});
  }
  for (FieldGroup& group : groups) {
    std::erase_if(group.rows, [&](const Comparison& row) { return row.name == "size" && !panel.sheet.size_mm; });
  }
  return groups;
}

std::vector<FieldGroup> compare_records(const Image& image, const IegdTable& table, const Panel& panel,
                                        Findings& findings) {
  const auto group = [&](std::string_view meaning, std::size_t index, IegdRecord wanted) {
    // What a datasheet does not state is no difference.
    const IegdRecord& found = table.records[index];
    constexpr std::uint32_t kStatedFlags = kIegdHsyncPositive | kIegdVsyncPositive | kIegdInterlaced;
    wanted.flags = (wanted.flags & kStatedFlags) | (found.flags & ~kStatedFlags);
    wanted.refresh_hz = found.refresh_hz;
    wanted.mode_number = found.mode_number;
    return FieldGroup{fmt::format("IEGD {} record at {:#x}", meaning, table.offset_of(index)),
                      compare(fields_of(found), fields_of(wanted))};
  };
  std::vector<FieldGroup> groups = {group("native", 0, native_record(panel.native))};
  if (table.records.size() < 2 || !table.records[1].is_hint()) {
    const bool needs_none = panel.centre_pan && !hint_record(panel.native, *panel.centre_pan).is_hint();
    if (!needs_none) warn_of_missing_hint(image, panel, findings);
    return groups;
  }
  // Where the datasheet names no mode, the hint is right if it is right for its own.
  const IegdRecord& found = table.records[1];
  std::optional<CentrePan> hint = panel.centre_pan;
  if (const auto own = parse_mode(fmt::format("{}x{}", found.width, found.height)); own && !panel.centre_pan_is_asked) {
    hint = centre_pan_of(panel.native, own->mode.value(), panel.native.pixel_clock_khz);
  }
  groups.push_back(group("hint", 1, hint ? hint_record(panel.native, *hint) : native_record(panel.native)));
  return groups;
}

}  // namespace

std::vector<FieldGroup> compare_target(const Image& image, const Target& target, std::optional<int> slot,
                                       const Panel& panel, Findings& findings) {
  if (target.table) return compare_records(image, *target.table, panel, findings);
  return compare_slot(image, target, choose_slot(target.vbt->panels, slot, image.file), panel, findings);
}

void report_differences(const std::vector<FieldGroup>& groups, const std::string& file, Findings& findings) {
  for (const FieldGroup& group : groups) {
    for (const Comparison& row : group.rows) {
      if (!row.differs()) continue;
      findings.error("panel-differs", {file},
                     fmt::format("{}: {} is {}, but the datasheet has {}", group.title, row.name, row.left, row.right));
    }
  }
}

}  // namespace dtdgen
