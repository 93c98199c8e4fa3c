#include "rompatch/target.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr std::size_t kMostListed = 16;

Target record_target(const Image& image, std::size_t offset, const IegdLayout& layout) {
  return {offset, image.rom_around(offset), nullptr, parse_iegd_table(image.bytes, offset, layout)};
}

// Every place that may be chosen unasked.
std::vector<Target> candidates_in(const Image& image) {
  std::vector<Target> targets;
  for (const VbtPart& vbt : image.vbts) {
    if (!vbt.panels.slots.empty()) targets.push_back({vbt.header.offset, image.rom_around(vbt.header.offset), &vbt});
  }
  for (const IegdTable& table : image.tables) {
    for (std::size_t i = 0; i < table.records.size() && targets.size() <= kMostImageParts; ++i) {
      if (!table.records[i].is_native() || table.records[i].is_hint()) continue;
      targets.push_back(record_target(image, table.offset_of(i), *table.layout));
      ++i;  // the next record is this one's hint, or the place for it
    }
  }
  return targets;
}

// The readings of any record at `offset`, in a table that was found or in the layout that was named.
std::vector<Target> records_at(const Image& image, std::size_t offset, const IegdLayout* layout) {
  std::vector<Target> targets;
  if (layout != nullptr) {
    if (parse_iegd_record(image.bytes, offset, *layout)) targets.push_back(record_target(image, offset, *layout));
    return targets;
  }
  for (const IegdTable& table : image.tables) {
    const bool is_inside = offset >= table.offset && offset < table.offset_of(table.records.size());
    if (is_inside && (offset - table.offset) % table.layout->size == 0) {
      targets.push_back(record_target(image, offset, *table.layout));
    }
  }
  return targets;
}

std::string list_of(const std::vector<Target>& targets) {
  std::vector<std::string> items;
  for (const Target& target : std::span(targets).first(std::min(targets.size(), kMostListed))) {
    items.push_back(fmt::format("--at {:#x}{}: {}", target.offset,
                                target.table ? fmt::format(" --layout {}", target.table->layout->name) : "",
                                name_of(target)));
  }
  if (targets.size() > kMostListed) items.emplace_back("and more, which 'dtdgen inspect' lists");
  return join(items, "\n");
}

[[noreturn]] void refuse_without_candidates(const Image& image) {
  require_parts(image);
  for (const OptionRom& rom : image.roms) require_whole(rom, image.file);
  if (!image.vbts.empty()) {
    const auto& [header, panels] = image.vbts.front();
    const std::string message =
        fmt::format("the VBT at {:#x} has no usable panel table: {}", header.offset, panels.fault);
    if (header.fault.empty() && header.list_fault.empty() && header.block(kPanelDataBlock) == nullptr) {
      refuse("no-panel-table", {image.file}, message);
    }
    refuse("vbt-corrupt", {image.file}, message, "dump it again, whole");
  }
  if (!image.tables.empty()) {
    const IegdTable& table = image.tables.front();
    refuse("no-panel-table", {image.file},
           fmt::format("the file has no panel table: none of the {} IEGD records from {:#x} is a native panel timing, "
                       "so they are the driver's list of standard modes",
                       table.records.size(), table.offset),
           "--at OFFSET takes the record there all the same, if you know that the firmware uses it for the panel");
  }
  refuse("no-panel-table", {image.file},
         fmt::format("the ROM ({}) has no panel table: it holds neither an Intel VBT nor IEGD timing records",
                     device_name(image.roms.front())));
}

}  // namespace

Target choose_target(const Image& image, const TargetChoice& choice) {
  const std::vector<Target> all = candidates_in(image);
  std::vector<Target> targets = all;
  std::erase_if(targets, [&](const Target& target) {
    const bool is_there =
        !choice.at || target.offset == *choice.at || (target.rom != nullptr && target.rom->offset == *choice.at);
    return !is_there || (choice.layout != nullptr && (!target.table || target.table->layout != choice.layout));
  });
  if (targets.empty() && choice.at) targets = records_at(image, *choice.at, choice.layout);
  if (targets.empty() && all.empty()) refuse_without_candidates(image);
  if (targets.empty()) {
    refuse("target-not-found", {image.file},
           fmt::format("there is no panel table{}{}", choice.at ? fmt::format(" at {:#x}", *choice.at) : "",
                       choice.layout != nullptr ? fmt::format(" in the layout {}", choice.layout->name) : ""),
           "the file has these:\n" + list_of(all));
  }
  if (targets.size() > 1) {
    refuse("target-ambiguous", {image.file},
           fmt::format("{} places or layouts could hold the panel's timing; choose one with --at", targets.size()),
           list_of(targets));
  }
  Target& target = targets.front();
  if (target.rom != nullptr) require_whole(*target.rom, image.file);
  // Without a terminator, zeros count as a free record only on the word of someone who knows the layout.
  if (target.table && choice.layout != nullptr && target.table->records.size() == 1 &&
      is_blank_record(image.bytes, target.table->offset_of(1), *choice.layout)) {
    target.table->blank_records = 1;
  }
  return target;
}

std::string name_of(const Target& target) {
  std::string name;
  if (target.table) {
    const IegdRecord& record = target.table->records.front();
    name = fmt::format("IEGD record {}x{} ({})", record.width, record.height, target.table->layout->name);
  } else {
    name = fmt::format("VBT {} (BDB {})", target.vbt->header.platform, target.vbt->header.bdb_version);
  }
  name += fmt::format(" at {:#x}", target.offset);
  if (target.rom != nullptr)
    name += fmt::format(", in the ROM {} at {:#x}", device_name(*target.rom), target.rom->offset);
  return name;
}

}  // namespace dtdgen
