#include "rompatch/iegd/target.hpp"

#include <fmt/core.h>

#include "rompatch/chip.hpp"
#include "rompatch/comparison.hpp"
#include "timing/iegd_figures.hpp"

namespace dtdgen {
namespace {

TargetPtr record_target(const Image& image, std::size_t offset, const IegdLayout& layout, const TargetChoice& choice) {
  IegdTable table = parse_iegd_table(image.bytes, offset, layout);
  // Without a terminator, zeros count as a free record only on the word of someone who knows the layout.
  if (choice.layout == &layout && table.records.size() == 1 &&
      is_blank_record(image.bytes, table.offset_of(1), layout)) {
    table.blank_records = 1;
  }
  return std::make_shared<IegdTarget>(image, std::move(table));
}

std::vector<TargetPtr> find_native_records(const Image& image, const TargetChoice& choice) {
  std::vector<TargetPtr> targets;
  for (const IegdTable& table : image.tables) {
    for (std::size_t i = 0; i < table.records.size() && targets.size() <= kMostStructures; ++i) {
      if (!table.records[i].is_native() || table.records[i].is_hint()) continue;
      targets.push_back(record_target(image, table.offset_of(i), *table.layout, choice));
      ++i;  // the next record is this one's hint, or the place for it
    }
  }
  return targets;
}

// The readings of any record at that offset, in a table that was found or in the layout that was named.
std::vector<TargetPtr> find_named_record(const Image& image, const TargetChoice& choice) {
  const std::size_t offset = choice.at.value();
  if (choice.layout != nullptr) {
    if (!parse_iegd_record(image.bytes, offset, *choice.layout)) return {};
    return {record_target(image, offset, *choice.layout, choice)};
  }
  std::vector<TargetPtr> targets;
  for (const IegdTable& table : image.tables) {
    const bool is_inside = offset >= table.offset && offset < table.offset_of(table.records.size());
    if (is_inside && (offset - table.offset) % table.layout->size == 0) {
      targets.push_back(record_target(image, offset, *table.layout, choice));
    }
  }
  return targets;
}

void refuse_mode_list(const Image& image) {
  if (image.tables.empty()) return;
  const IegdTable& table = image.tables.front();
  refuse("no-panel-table", {image.file},
         fmt::format("the file has no panel table: none of the {} IEGD records from {:#x} is a native panel timing, "
                     "so they are the driver's list of standard modes",
                     table.records.size(), table.offset),
         "--at OFFSET takes the record there all the same, if you know that the firmware uses it for the panel");
}

IegdFigures figures_of(const IegdRecord& record) {
  const auto& [h, v] = record.registers;
  return {{{{record.width},
            {record.height},
            {record.refresh_hz},
            {record.pixel_clock_khz},
            {h.total},
            {h.blank_start},
            {h.blank_end},
            {h.sync_start},
            {h.sync_end},
            {v.total},
            {v.blank_start},
            {v.blank_end},
            {v.sync_start},
            {v.sync_end},
            {record.mode_number},
            {record.flags}}}};
}

void read_records(const IegdTable& table, Candidate& candidate) {
  const IegdFigures native = figures_of(table.records.front());
  set_iegd_record(native, candidate);
  if (table.records.size() < 2 || add_iegd_hint(figures_of(table.records[1]), native, candidate)) return;
  if (table.records[1].is_hint())
    warn_dropped(candidate, {}, "the next record, a hint that fits no VESA mode into this timing,");
}

}  // namespace

const TableKind kIegdKind = {find_native_records, refuse_mode_list, find_named_record};

std::string IegdTarget::title() const {
  const IegdRecord& record = table.records.front();
  return fmt::format("IEGD record {}x{} ({})", record.width, record.height, layout());
}

const Platform* IegdTarget::platform(std::optional<int> /*slot*/, const Datasheet& sheet) const {
  const Chip* chip = rom != nullptr ? chip_of(*rom) : nullptr;
  return chip == nullptr || sheet.interface == Interface::edp ? nullptr : find_platform(chip->platform);
}

Candidate IegdTarget::read(std::optional<int> slot, Findings& /*findings*/) const {
  if (slot)
    cannot_run("usage", {image.file}, "--slot is for a VBT, and this image has IEGD records", "--at names a record");
  return read_candidate(image.file, name_of(*this), {}, [&](Candidate& candidate) { read_records(table, candidate); });
}

std::vector<FieldGroup> IegdTarget::compare(std::optional<int> /*slot*/, const Panel& panel, Findings& findings) const {
  const auto group = [&](std::string_view meaning, std::size_t index, IegdRecord wanted) {
    // What a datasheet does not state is no difference.
    const IegdRecord& found = table.records[index];
    constexpr std::uint32_t kStatedFlags = kIegdHsyncPositive | kIegdVsyncPositive | kIegdInterlaced;
    wanted.flags = (wanted.flags & kStatedFlags) | (found.flags & ~kStatedFlags);
    wanted.refresh_hz = found.refresh_hz;
    wanted.mode_number = found.mode_number;
    return FieldGroup{fmt::format("IEGD {} record at {:#x}", meaning, table.offset_of(index)),
                      dtdgen::compare(fields_of(found), fields_of(wanted))};
  };
  warn_of_unplaced_settings(image, panel, "an IEGD table holds timings alone", findings);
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

}  // namespace dtdgen
