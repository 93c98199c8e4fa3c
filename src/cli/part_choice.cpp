#include "cli/part_choice.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "rompatch/chip.hpp"
#include "rompatch/target.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

template <typename Test>
VideoParts parts_where(VideoParts parts, Test test) {
  std::erase_if(parts, [&](const VideoPart* part) { return !test(*part); });
  return parts;
}

std::string image_name(const Firmware& firmware) {
  return firmware.tree.family.empty() ? "the image" : fmt::format("the {} image", firmware.tree.family);
}

std::string what_it_has(const Firmware& firmware) {
  return firmware.parts().empty() ? "if it has a video BIOS, take that out with the vendor's tool"
                                  : "it has these:\n" + list_of(all_parts(firmware));
}

bool takes_file_as_it_lies(const Firmware& firmware, const Arguments& arguments) {
  return !firmware.is_flash() || arguments.has("--at");
}

}  // namespace

Option part_option(std::string help) {
  return {"--part", "N", std::move(help)};
}

VideoParts all_parts(const Firmware& firmware) {
  VideoParts parts;
  for (const VideoPart& part : firmware.parts()) parts.push_back(&part);
  return parts;
}

VideoParts named_parts(const Firmware& firmware, const Arguments& arguments, bool takes_list) {
  const std::optional<std::string> list = arguments.value("--part");
  if (!list) return {};
  VideoParts parts;
  for (const std::string_view word : takes_list ? split(*list, ',') : std::vector<std::string_view>{*list}) {
    const Arguments one{{{"--part", std::string(word)}}};
    const auto number = static_cast<std::size_t>(one.number("--part", 0, kMostStructures - 1).value());
    if (number >= firmware.parts().size())
      refuse("part-not-found", {firmware.tree.file}, fmt::format("there is no part {}", number), what_it_has(firmware));
    parts.push_back(&firmware.parts()[number]);
  }
  if (parts.empty()) cannot_run("usage", {}, "--part needs a number");
  return parts_where(all_parts(firmware), [&](const VideoPart& part) { return std::ranges::count(parts, &part) > 0; });
}

VideoParts parts_with_tables(const Firmware& firmware) {
  return parts_where(all_parts(firmware), [](const VideoPart& part) { return part.has_table; });
}

void refuse_without_table(const Firmware& firmware) {
  // A VBT knows best why it has none.
  for (const VideoPart& part : firmware.parts()) {
    if (part.vbt() != nullptr) choose_target(part.image, {});
  }
  refuse("no-panel-table", {firmware.tree.file},
         fmt::format("{} holds no {}", image_name(firmware),
                     firmware.parts().empty() ? "video ROM or VBT" : "panel table that dtdgen knows"),
         what_it_has(firmware));
}

void require_copies(const Firmware& firmware, const VideoParts& parts, std::string_view advice) {
  if (const auto cause = why_not_copies(parts))
    refuse("part-ambiguous", {firmware.tree.file}, fmt::format("{}; {}", *cause, advice), list_of(parts));
}

VideoParts tables_to_read(const Firmware& firmware, const Arguments& arguments, Findings& findings) {
  if (arguments.has("--part") || takes_file_as_it_lies(firmware, arguments)) return named_parts(firmware, arguments);
  warn_of_unread(firmware, findings);
  VideoParts parts = parts_with_tables(firmware);
  if (parts.empty() && find_targets(firmware.plain_image()).empty()) refuse_without_table(firmware);
  return parts;
}

VideoParts roms_to_run(const Firmware& firmware, const Arguments& arguments, Findings& findings) {
  if (arguments.has("--part") || takes_file_as_it_lies(firmware, arguments)) return named_parts(firmware, arguments);
  warn_of_unread(firmware, findings);
  VideoParts parts = parts_where(all_parts(firmware), [](const VideoPart& part) {
    return part.rom() != nullptr && part.rom()->is_x86() &&
           (part.has_table || part.vbt() != nullptr || chip_of(*part.rom()) != nullptr);
  });
  const VideoParts lone =
      parts_where(parts_with_tables(firmware), [](const VideoPart& part) { return part.rom() == nullptr; });
  if (!parts.empty() && !lone.empty()) {
    findings.note("sim-vbt-not-run", {firmware.tree.file},
                  fmt::format("the verdict says nothing of {}: a lone VBT has no code to run, but the OS may get it",
                              numbers_of(lone)),
                  "'dtdgen inspect --panel' compares every copy");
  }
  if (!parts.empty()) return parts;
  refuse("sim-no-rom", {firmware.tree.file},
         fmt::format("{} holds no video BIOS for a chip that dtdgen knows, so there is no code to run",
                     image_name(firmware)),
         what_it_has(firmware));
}

const VideoPart* choose_part(const Firmware& firmware, const VideoParts& parts, Findings& findings) {
  if (parts.size() < 2) return parts.empty() ? nullptr : parts.front();
  // The only copy that is not packed is the one that `patch` writes without --repack.
  const VideoParts plain = parts_where(parts, [](const VideoPart& part) { return part.packed_in() == nullptr; });
  const VideoParts roms = parts_where(parts, [](const VideoPart& part) { return part.rom() != nullptr; });
  if (plain.size() != 1) require_copies(firmware, parts, "choose one with --part");
  const VideoPart* chosen = (plain.size() == 1 ? plain : roms.empty() ? parts : roms).front();
  const VideoParts others = parts_where(parts, [&](const VideoPart& part) { return &part != chosen; });
  const bool are_identical = group_identical(parts).size() == 1;
  findings.add("part-chosen", are_identical ? Severity::note : Severity::warning, {firmware.tree.file},
               fmt::format("part {} is taken; the image also has {}, with {} bytes", chosen->number, numbers_of(others),
                           are_identical ? "the same" : "other"),
               are_identical ? "" : "which one the board uses is not known; these take another:\n" + list_of(others));
  return chosen;
}

}  // namespace dtdgen
