#include "rompatch/chips/target.hpp"

#include <fmt/core.h>

#include <cstdlib>

#include "edid/edid_timing.hpp"
#include "rompatch/comparison.hpp"

namespace dtdgen {
namespace {

std::vector<TargetPtr> find_chips_targets(const Image& image, const TargetChoice& /*choice*/) {
  std::vector<TargetPtr> targets;
  for (const ChipsTable& table : image.chips_tables) {
    if (table.fault.empty()) targets.push_back(std::make_shared<ChipsTarget>(image, table));
  }
  return targets;
}

void refuse_unread_chips_table(const Image& image) {
  if (image.chips_tables.empty()) return;
  refuse("no-panel-table", {image.file},
         "this Chips & Technologies ROM has no panel table that dtdgen can read: " + image.chips_tables.front().fault);
}

}  // namespace

const TableKind kChipsKind = {find_chips_targets, refuse_unread_chips_table};

std::string title_of(const ChipsSlot& slot, const ChipsTiming& timing) {
  return fmt::format("Slot {}, panel {}", slot.index, &timing == &slot.alone ? "alone" : "beside a CRT");
}

bool meets_clock(int khz, int wanted_khz) {
  return std::abs(khz - wanted_khz) <= wanted_khz * kMostClockError;
}

// The ROM reaches only some of the chip's clocks, so the plan judges the one that it will program.
const Platform* ChipsTarget::platform(std::optional<int> /*slot*/, const Datasheet& /*sheet*/) const {
  return nullptr;
}

const ChipsSlot& ChipsTarget::slot_for(std::optional<int> asked) const {
  const std::optional<int> index = asked ? asked : table.active_slot();
  if (!index) {
    refuse("slot-unknown", {image.file}, "the ROM names no active slot: it takes " + slot_choice_text(table),
           "choose one with --slot, counted from 0; 'dtdgen inspect -v' lists them, and 'patch --activate-slot' makes "
           "the ROM take it");
  }
  return table.slots.at(static_cast<std::size_t>(*index));
}

Candidate ChipsTarget::read(std::optional<int> slot, Findings& findings) const {
  const ChipsSlot& chosen = slot_for(slot);
  if (!slot) {
    findings.note("timing-chosen", {image.file}, fmt::format("the active slot {} was taken", chosen.index),
                  "--slot N takes another, from 0 to 15");
  }
  return read_candidate(image.file, fmt::format("slot {} of the {}", chosen.index, name_of(*this)), {},
                        [&](Candidate& candidate) {
                          if (chosen.alone.timing.pixel_clock_khz == 0)
                            refuse_missing(candidate, "clock that the ROM can make");
                          set_edid_timing(candidate, {.timing = chosen.alone.timing});
                          if (chosen.with_crt.timing != chosen.alone.timing)
                            warn_dropped(candidate, {}, "the slot's other timing, for the panel beside a CRT,");
                          if (is_stn(chosen.alone.registers))
                            warn_dropped(candidate, {}, "the dual drive of this STN panel");
                        });
}

std::vector<FieldGroup> ChipsTarget::compare(std::optional<int> slot, const Panel& panel, Findings& findings) const {
  const ChipsSlot& chosen = slot_for(slot);
  warn_of_missing_hint(image, panel, findings);
  warn_of_table(chosen, panel, {slot}, findings);
  std::vector<FieldGroup> groups;
  for (const ChipsTiming* list : {&chosen.alone, &chosen.with_crt}) {
    const int khz = list->timing.pixel_clock_khz;
    const Timing wanted = meets_clock(khz, panel.native.pixel_clock_khz) ? with_clock(panel.native, khz) : panel.native;
    groups.push_back({title_of(chosen, *list), dtdgen::compare(fields_of(list->timing), fields_of(wanted))});
  }
  return groups;
}

}  // namespace dtdgen
