// VbtTarget::compare(): one slot against a panel.
#include <fmt/core.h>

#include <algorithm>

#include "rompatch/comparison.hpp"
#include "rompatch/vbt/boot_settings.hpp"
#include "rompatch/vbt/dsi_checks.hpp"
#include "rompatch/vbt/fields.hpp"
#include "rompatch/vbt/settings.hpp"
#include "rompatch/vbt/shared_settings.hpp"
#include "rompatch/vbt/target.hpp"
#include "rompatch/vbt/warnings.hpp"

namespace dtdgen {
namespace {

// A long list is compared by its summary, so this adds the first command that differs.
void add_first_differences(const SlotSettings& settings, std::vector<Comparison>& rows) {
  for (const auto& [which, wanted] : settings.held.commands) {
    const auto own = settings.before.commands.find(which);
    if (own == settings.before.commands.end()) continue;
    const std::vector<DsiCommand>& found = own->second.commands;
    if (found == wanted.commands || (summary_shows_all(found) && summary_shows_all(wanted.commands))) continue;
    const auto [left, right] = std::ranges::mismatch(found, wanted.commands);
    rows.push_back({fmt::format("{}, command {}", row_of(which).title, left - found.begin() + 1),
                    left == found.end() ? "none" : command_text(*left),
                    right == wanted.commands.end() ? "none" : command_text(*right)});
  }
}

void compare_settings(const SlotSettings& settings, const Panel& panel, std::vector<FieldGroup>& groups,
                      Findings& findings) {
  warn_of_split_settings(settings, {settings.target.image.file}, findings);
  std::vector<Comparison> rows = compare(fields_of(settings.before), fields_of(settings.held));
  add_first_differences(settings, rows);
  if (std::ranges::none_of(rows, &Comparison::differs)) {
    check_slot_dsi_link(settings, panel, findings);
    warn_of_readers(settings, panel, findings);
  }
  if (!rows.empty()) groups.push_back({settings.title(), std::move(rows)});
}

}  // namespace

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
  if (slot.generic && !dtd_misfits(panel.native, size).empty()) {
    warn_of_block_58_only(vbt, panel, {asked}, findings);
  } else if (!keeps_block_42(*this, slot, panel, findings)) {
    Slot wanted = slot;
    set_timing(wanted, resolution, panel.native, size);
    groups.push_back({"Block 42, " + slot_name(slot.index), dtdgen::compare(fields_of(slot), fields_of(wanted))});
  } else if (!slot.generic) {
    const std::vector<NamedValue> wanted = fields_of(as_dtd(panel.native, size).timing);
    groups.push_back({"Block 42, " + slot_name(slot.index), dtdgen::compare(fields_of(slot), wanted)});
  }
  if (slot.generic) {
    groups.push_back({"Block 58, " + slot_name(slot.index),
                      dtdgen::compare(fields_of(*slot.generic), fields_of(GenericDtd{panel.native, size}))});
  }
  for (const SlotSettings& settings : fit_settings(*this, slot, panel, findings))
    compare_settings(settings, panel, groups, findings);
  for (FieldGroup& group : groups) {
    std::erase_if(group.rows, [&](const Comparison& row) { return row.name == "size" && !panel.sheet.size_mm; });
  }
  return groups;
}

}  // namespace dtdgen
