// VbtTarget::compare(): one slot against a panel.
#include <fmt/core.h>

#include <algorithm>

#include "rompatch/comparison.hpp"
#include "rompatch/vbt/boot_settings.hpp"
#include "rompatch/vbt/fields.hpp"
#include "rompatch/vbt/settings.hpp"
#include "rompatch/vbt/shared_settings.hpp"
#include "rompatch/vbt/target.hpp"
#include "rompatch/vbt/warnings.hpp"

namespace dtdgen {

std::vector<FieldGroup> VbtTarget::compare(std::optional<int> asked, const Panel& panel, Findings& findings) const {
  const Slot& slot = choose_slot(vbt.panels, asked, image.file);
  Resolution resolution = {panel.native.horizontal.active, panel.native.vertical.active};
  const auto& hint = panel.centre_pan;
  if (hint && can_centre_pan() && slot.resolution == Resolution{hint->mode.width, hint->mode.height}) {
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

  warn_of_table(image, vbt, slot, panel, {asked}, findings);
  warn_of_boot_obstacles(image, vbt, slot.resolution, findings);

  std::vector<FieldGroup> groups;
  const SizeMm size = panel.sheet.size_mm.value_or(SizeMm{});
  if (!slot.generic || dtd_misfits(panel.native, size).empty()) {
    Slot wanted = slot;
    set_timing(wanted, resolution, panel.native, size);
    groups.push_back({"Block 42, " + slot_name(slot.index), dtdgen::compare(fields_of(slot), fields_of(wanted))});
  } else {
    warn_of_block_58_only(vbt, panel, {asked}, findings);
  }
  if (slot.generic) {
    groups.push_back({"Block 58, " + slot_name(slot.index),
                      dtdgen::compare(fields_of(*slot.generic), fields_of(GenericDtd{panel.native, size}))});
  }
  for (const SlotSettings& settings : fit_settings(*this, slot, panel, findings)) {
    warn_of_split_settings(settings, {image.file}, findings);
    const std::vector<NamedValue> wanted = fields_of(settings.held);
    if (wanted.empty()) continue;
    groups.push_back({settings.title(), dtdgen::compare(fields_of(settings.before), wanted)});
    if (std::ranges::none_of(groups.back().rows, &Comparison::differs)) warn_of_readers(settings, panel, findings);
  }
  for (FieldGroup& group : groups) {
    std::erase_if(group.rows, [&](const Comparison& row) { return row.name == "size" && !panel.sheet.size_mm; });
  }
  return groups;
}

}  // namespace dtdgen
