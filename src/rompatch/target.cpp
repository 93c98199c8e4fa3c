#include "rompatch/target.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "rompatch/chips/target.hpp"
#include "rompatch/iegd/target.hpp"
#include "rompatch/vbt/target.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr std::array kTableKinds = {&kVbtKind, &kIegdKind, &kChipsKind};

[[noreturn]] void refuse_without_candidates(const Image& image) {
  require_contents(image);
  for (const OptionRom& rom : image.roms) require_whole(rom, image.file);
  for (const TableKind* kind : kTableKinds) kind->refuse_unusable(image);
  refuse("no-panel-table", {image.file},
         fmt::format("the ROM ({}) has no panel table: it holds no Intel VBT, IEGD timing records or Chips 69000 table",
                     device_name(image.roms.front())));
}

}  // namespace

std::vector<TargetPtr> find_targets(const Image& image, const TargetChoice& choice) {
  std::vector<TargetPtr> targets;
  for (const TableKind* kind : kTableKinds) std::ranges::move(kind->find(image, choice), std::back_inserter(targets));
  return targets;
}

TargetPtr choose_target(const Image& image, const TargetChoice& choice) {
  return choose_among(image, find_targets(image, choice), choice);
}

TargetPtr choose_among(const Image& image, const std::vector<TargetPtr>& all, const TargetChoice& choice) {
  std::vector<TargetPtr> targets = all;
  std::erase_if(targets, [&](const TargetPtr& target) {
    const bool is_there =
        !choice.at || target->offset == *choice.at || (target->rom != nullptr && target->rom->offset == *choice.at);
    return !is_there || (choice.layout != nullptr && target->layout() != choice.layout->name);
  });
  for (const TableKind* kind : kTableKinds) {
    if (targets.empty() && choice.at && kind->find_named != nullptr) targets = kind->find_named(image, choice);
  }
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
  if (const OptionRom* rom = targets.front()->rom) require_whole(*rom, image.file);
  return targets.front();
}

std::string list_of(const std::vector<TargetPtr>& targets) {
  std::vector<std::string> items;
  items.reserve(targets.size());
  for (const TargetPtr& target : targets) {
    items.push_back(fmt::format("--at {:#x}{}{}: {}", target->offset, target->layout().empty() ? "" : " --layout ",
                                target->layout(), name_of(*target)));
  }
  return list_choices(std::move(items));
}

std::string list_choices(std::vector<std::string> lines) {
  constexpr std::size_t kMostListed = 16;
  if (lines.size() > kMostListed) {
    lines.resize(kMostListed);
    lines.emplace_back("and more, which 'dtdgen inspect' lists");
  }
  return join(lines, "\n");
}

std::string name_of(const Target& target) {
  std::string name = fmt::format("{} at {:#x}", target.title(), target.offset);
  if (target.rom != nullptr)
    name += fmt::format(", in the ROM {} at {:#x}", device_name(*target.rom), target.rom->offset);
  return name;
}

}  // namespace dtdgen
