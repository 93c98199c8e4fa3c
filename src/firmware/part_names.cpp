#include "firmware/part_names.hpp"

#include <fmt/core.h>

#include "rompatch/target.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

std::string active_size_of(const Timing& timing) {
  return fmt::format("{}x{}", timing.horizontal.active, timing.vertical.active);
}

std::string panel_of(const VbtPanels& panels) {
  if (panels.lists_devices && !panels.first) return "no built-in panel";
  const std::string port = panels.first ? std::string(name_of(panels.first->link)) : "no port stated,";
  if (panels.slot_type >= kSlotCount) return port + " with no active slot";
  const Slot& slot = panels.slots.at(static_cast<std::size_t>(panels.slot_type));
  if (slot.generic) return port + " " + active_size_of(slot.generic->timing);
  return port + " " + (slot.dtd ? active_size_of(slot.dtd->timing) : name_of(slot.resolution));
}

std::string panel_of(const ChipsTable& table) {
  const std::optional<int> slot = table.active_slot();
  if (!slot) return "the board chooses the slot";
  return active_size_of(table.slots.at(static_cast<std::size_t>(*slot)).alone.timing);
}

}  // namespace

std::string kind_of(const Firmware& firmware) {
  const flash::Tree& tree = firmware.tree;
  std::string text = tree.family.empty() ? "image of no known family" : tree.family + " flash image";
  if (!tree.wrappers.empty()) text += " behind a " + join(tree.wrappers, " and a ");
  return text;
}

std::string name_of(const VideoPart& part) {
  std::string name = part.is_rom() ? "ROM " + device_name(*part.rom()) : "VBT";
  return part.vbt() == nullptr || part.vbt()->platform.empty() ? name : name + " " + part.vbt()->platform;
}

std::string panel_of(const VideoPart& part) {
  for (const ParsedVbt& vbt : part.image.vbts) {
    if (!vbt.panels.slots.empty()) return panel_of(vbt.panels);
  }
  for (const ChipsTable& table : part.image.chips_tables) {
    if (!table.slots.empty()) return panel_of(table);
  }
  for (const IegdTable& table : part.image.tables) {
    for (const IegdRecord& record : table.records) {
      if (record.is_native() && !record.is_hint()) return active_size_of(timing_of(record));
    }
  }
  return "no panel table";
}

std::string place_of(const VideoPart& part) {
  const std::string& name = flash::named_around(*part.holder).name;
  return fmt::format("{}{}at {}", name, name.empty() ? "" : ", ", flash::place_of(*part.holder, part.image.bytes));
}

std::string numbers_of(const VideoParts& parts) {
  std::vector<std::string> numbers;
  for (const VideoPart* part : parts) numbers.push_back(std::to_string(part->number));
  if (numbers.size() < 2) return "part " + join(numbers, "");
  const std::string last = numbers.back();
  numbers.pop_back();
  return fmt::format("parts {} and {}", join(numbers, ", "), last);
}

std::string list_of(const VideoParts& parts) {
  std::vector<std::string> lines;
  for (const VideoPart* part : parts) {
    lines.push_back(
        fmt::format("--part {}: {}, {} ({})", part->number, name_of(*part), panel_of(*part), place_of(*part)));
  }
  return list_choices(std::move(lines));
}

}  // namespace dtdgen
