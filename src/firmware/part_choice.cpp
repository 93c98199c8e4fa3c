#include "firmware/part_choice.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "firmware/part_names.hpp"
#include "rompatch/chip.hpp"

namespace dtdgen {
namespace {

std::string image_name(const Firmware& firmware) {
  return firmware.tree.family.empty() ? "the image" : fmt::format("the {} image", firmware.tree.family);
}

std::string what_it_has(const Firmware& firmware) {
  return firmware.parts().empty() ? "if it has a video BIOS, take that out with the vendor's tool"
                                  : "it has these:\n" + list_of(all_parts(firmware));
}

bool is_chosen_by_user(const Firmware& firmware, const PlaceChoice& choice) {
  return !firmware.is_flash() || !choice.parts.empty() || choice.table.at;
}

std::string chip_name(const VideoPart& part) {
  if (part.vbt() == nullptr) return {};
  const Chip* chip = chip_of(*part.vbt());
  return chip != nullptr ? std::string(chip->title) : part.vbt()->platform;
}

bool are_for_one_chip(const VideoPart& a, const VideoPart& b) {
  if (a.is_rom() && b.is_rom() && device_name(*a.rom()) != device_name(*b.rom())) return false;
  return chip_name(a) == chip_name(b);
}

// Compares the blocks in which a VBT describes its board: the ports, the chosen slot and the slots. A ROM and a
// standalone VBT of one board differ in these too, as they are set up for different drivers.
bool may_be_for_one_board(const VideoPart& a, const VideoPart& b) {
  if (a.vbt() == nullptr || b.vbt() == nullptr || a.is_rom() != b.is_rom()) return true;
  const auto bytes_of = [](const VideoPart& part, int id) { return data_of(part.image.bytes, part.vbt()->block(id)); };
  return std::ranges::all_of(
      std::initializer_list<int>{kChildDevicesBlock, kPanelOptionsBlock, kPanelDataBlock, kGenericDtdBlock},
      [&](int id) { return std::ranges::equal(bytes_of(a, id), bytes_of(b, id)); });
}

bool is_known_video_bios(const VideoPart& part) {
  return part.is_rom() && part.rom()->is_x86() && (part.has_table_or_vbt() || chip_of(*part.rom()) != nullptr);
}

}  // namespace

VideoParts all_parts(const Firmware& firmware) {
  VideoParts parts;
  for (const VideoPart& part : firmware.parts()) parts.push_back(&part);
  return parts;
}

VideoParts parts_where(VideoParts parts, const std::function<bool(const VideoPart&)>& test) {
  std::erase_if(parts, [&](const VideoPart* part) { return !test(*part); });
  return parts;
}

VideoParts parts_with_tables(const Firmware& firmware) {
  return parts_where(all_parts(firmware), &VideoPart::has_table);
}

VideoParts named_parts(const Firmware& firmware, const PlaceChoice& choice) {
  if (choice.parts.empty()) return {};
  for (const std::size_t number : choice.parts) {
    if (number >= firmware.parts().size())
      refuse("part-not-found", {firmware.tree.file}, fmt::format("there is no part {}", number), what_it_has(firmware));
  }
  return parts_where(all_parts(firmware),
                     [&](const VideoPart& part) { return std::ranges::count(choice.parts, part.number) > 0; });
}

std::vector<VideoParts> group_identical(const VideoParts& parts) {
  std::vector<VideoParts> groups;
  for (const VideoPart* part : parts) {
    const auto group = std::ranges::find_if(groups, [&](const VideoParts& each) {
      return std::ranges::equal(each.front()->image.bytes, part->image.bytes);
    });
    if (group == groups.end()) {
      groups.push_back({part});
    } else {
      group->push_back(part);
    }
  }
  return groups;
}

void refuse_without_table(const Firmware& firmware) {
  // For a VBT without panel slots, choose_target() refuses with the exact cause.
  for (const VideoPart& part : firmware.parts()) {
    if (part.vbt() != nullptr) choose_target(part.image, {});
  }
  refuse("no-panel-table", {firmware.tree.file},
         fmt::format("{} holds no {}", image_name(firmware),
                     firmware.parts().empty() ? "video ROM or VBT" : "panel table that dtdgen knows"),
         what_it_has(firmware));
}

std::optional<std::string> why_not_copies(const VideoParts& parts) {
  for (const VideoPart* a : parts) {
    for (const VideoPart* b : parts) {
      if (!are_for_one_chip(*a, *b)) return numbers_of({a, b}) + " are for different chips";
      if (!may_be_for_one_board(*a, *b))
        return numbers_of({a, b}) + " differ in their ports or panels, so they may be for different boards";
    }
  }
  return std::nullopt;
}

void require_copies(const Firmware& firmware, const VideoParts& parts, std::string_view advice) {
  if (const auto cause = why_not_copies(parts))
    refuse("part-ambiguous", {firmware.tree.file}, fmt::format("{}; {}", *cause, advice), list_of(parts));
}

VideoParts tables_to_read(const Firmware& firmware, const PlaceChoice& choice, Findings& findings) {
  if (is_chosen_by_user(firmware, choice)) return named_parts(firmware, choice);
  warn_of_unread(firmware, findings);
  VideoParts parts = parts_with_tables(firmware);
  if (parts.empty() && find_targets(firmware.plain_image()).empty()) refuse_without_table(firmware);
  return parts;
}

VideoParts roms_to_run(const Firmware& firmware, const PlaceChoice& choice, Findings& findings) {
  if (is_chosen_by_user(firmware, choice)) return named_parts(firmware, choice);
  warn_of_unread(firmware, findings);
  VideoParts roms = parts_where(all_parts(firmware), is_known_video_bios);
  const VideoParts standalone = parts_where(parts_with_tables(firmware), &VideoPart::is_standalone_vbt);
  if (roms.empty()) {
    refuse("sim-no-rom", {firmware.tree.file},
           fmt::format("{} holds no video BIOS for a chip that dtdgen knows, so there is no code to run",
                       image_name(firmware)),
           standalone.empty() ? what_it_has(firmware) : "'dtdgen inspect --panel' compares its VBTs with the panel");
  }
  if (!standalone.empty()) {
    findings.note(
        "sim-vbt-not-run", {firmware.tree.file},
        fmt::format("the verdict says nothing of {}: a standalone VBT has no code to run, but the OS may get it",
                    numbers_of(standalone)),
        "'dtdgen inspect --panel' compares every copy");
  }
  return roms;
}

const VideoPart* choose_part(const Firmware& firmware, const VideoParts& parts, Findings& findings) {
  if (parts.empty()) return nullptr;
  if (parts.size() == 1) return parts.front();
  // The only copy that is not compressed is the one that `patch` writes without --repack.
  VideoParts best = parts_where(parts, [](const VideoPart& part) { return !part.is_compressed(); });
  if (best.size() != 1) {
    require_copies(firmware, parts, "choose one with --part");
    best = parts_where(parts, &VideoPart::is_rom);
  }
  const VideoPart* chosen = best.empty() ? parts.front() : best.front();
  const VideoParts others = parts_where(parts, [&](const VideoPart& part) { return &part != chosen; });
  const bool are_identical = group_identical(parts).size() == 1;
  findings.add("part-chosen", are_identical ? Severity::note : Severity::warning, {firmware.tree.file},
               fmt::format("part {} is taken; the image also has {}, with {} bytes", chosen->number, numbers_of(others),
                           are_identical ? "the same" : "other"),
               are_identical ? "" : "which one the board uses is not known; these take another:\n" + list_of(others));
  return chosen;
}

}  // namespace dtdgen
