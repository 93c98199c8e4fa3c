#include "cli/image_input.hpp"

namespace dtdgen {

Option slot_option() {
  return {"--slot", "N",
          "The VBT's panel slot, counted from 0 (Intel's tools count from 1); by default the active one"};
}

Option at_option() {
  return {"--at", "OFFSET", "Where the ROM, VBT or IEGD record lies, if the file holds several"};
}

Option layout_option() {
  Option option{"--layout", "LAYOUT", "The layout of the IEGD records, if the bytes do not tell"};
  for (const IegdLayout& layout : kIegdLayouts) option.choices.emplace_back(layout.name);
  return option;
}

std::optional<int> slot_of(const Arguments& arguments) {
  const auto slot = arguments.number("--slot", 0, kSlotCount - 1);
  return slot ? std::optional(static_cast<int>(*slot)) : std::nullopt;
}

TargetChoice target_choice(const Arguments& arguments) {
  TargetChoice choice;
  if (const auto at = arguments.number("--at", 0, kImageLimit.bytes)) choice.at = static_cast<std::size_t>(*at);
  for (const IegdLayout& layout : kIegdLayouts) {
    if (arguments.value("--layout") == layout.name) choice.layout = &layout;
  }
  return choice;
}

}  // namespace dtdgen
