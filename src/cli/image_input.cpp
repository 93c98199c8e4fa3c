#include "cli/image_input.hpp"

#include "support/text.hpp"

namespace dtdgen {
namespace {

std::vector<std::size_t> part_numbers(const Arguments& arguments, PartCount count) {
  const std::optional<std::string> list = arguments.value("--part");
  if (!list) return {};
  const auto words = count == PartCount::several ? split(*list, ',') : std::vector<std::string_view>{*list};
  if (words.empty()) cannot_run("usage", {}, "--part needs a number");
  std::vector<std::size_t> numbers;
  numbers.reserve(words.size());
  for (const std::string_view word : words)
    numbers.push_back(static_cast<std::size_t>(option_number("--part", word, 0, kMostStructures - 1)));
  return numbers;
}

}  // namespace

Option part_option(std::string help) {
  return {"--part", "N", std::move(help)};
}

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

PlaceChoice place_choice(const Arguments& arguments, PartCount count) {
  TargetChoice choice;
  if (const auto at = arguments.number("--at", 0, kImageLimit.bytes)) choice.at = static_cast<std::size_t>(*at);
  for (const IegdLayout& layout : kIegdLayouts) {
    if (arguments.value("--layout") == layout.name) choice.layout = &layout;
  }
  return {part_numbers(arguments, count), choice};
}

}  // namespace dtdgen
