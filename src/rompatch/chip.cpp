#include "rompatch/chip.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace dtdgen {
namespace {

constexpr std::uint16_t kIntelVendor = 0x8086;

// The ids are those of Linux's i915 and gma500 drivers.
constexpr auto kChips = std::to_array<Chip>({
    {"915GM", "ALVISO", " 2592 ", "i945", StockCentrePan::expected},
    {"945GM", "CALISTOGA", " 27a2 27ae ", "i945", StockCentrePan::measured},
    {"Pineview", "PINEVIEW", " a001 a011 ", "", StockCentrePan::expected},
    {"GM965", "CRESTLINE", " 2a02 2a12 ", "i965", StockCentrePan::measured},
    {"GM45", "CANTIGA", " 2a42 ", "gm45", StockCentrePan::measured},
    {"Ironlake", "IRONLAKE", " 0046 ", "ironlake", StockCentrePan::no},
    {"Sandy Bridge", "SANDYBRIDGE", " 0106 0116 0126 ", "ironlake", StockCentrePan::no},
    {"Sandy Bridge or Ivy Bridge", "SNB/IVB", " 0156 0166 ", "ironlake", StockCentrePan::no},
    {"US15W", "POULSBO", " 8108 8109 ", "us15w", StockCentrePan::no},
    {"Atom E6xx", "", " 4108 ", "e6xx", StockCentrePan::no},
});

template <typename Matches>
const Chip* find_chip(Matches matches) {
  const auto* chip = std::find_if(kChips.begin(), kChips.end(), matches);
  return chip == kChips.end() ? nullptr : chip;
}

}  // namespace

const Chip* chip_of(const Vbt& vbt) {
  return find_chip([&](const Chip& chip) { return !chip.vbt_name.empty() && vbt.platform.starts_with(chip.vbt_name); });
}

const Chip* chip_of(const OptionRom& rom) {
  if (!rom.pci || rom.pci->vendor != kIntelVendor) return nullptr;
  const std::string id = fmt::format(" {:04x} ", rom.pci->device);
  return find_chip([&](const Chip& chip) { return chip.devices.find(id) != std::string_view::npos; });
}

const Chip* chip_of(const Target& target) {
  if (target.vbt != nullptr) return chip_of(target.vbt->header);
  return target.rom != nullptr ? chip_of(*target.rom) : nullptr;
}

bool can_centre_pan(const Target& target) {
  const Chip* chip = chip_of(target);
  return chip != nullptr && chip->centre_pan != StockCentrePan::no;
}

const Platform* infer_platform(const Target& target, std::optional<int> slot, std::optional<Interface> interface) {
  const Chip* chip = chip_of(target);
  const bool is_edp = interface == Interface::edp || (!interface && target.vbt != nullptr && target.vbt->panels.is_edp);
  if (chip == nullptr || is_edp) return nullptr;
  const int index = target.vbt != nullptr ? slot.value_or(target.vbt->panels.slot_type) : kSlotCount;
  const bool is_spread =
      index < kSlotCount && target.vbt->panels.slots.at(static_cast<std::size_t>(index)).has_other_reference;
  const Platform* spread = is_spread ? find_platform(fmt::format("{}-ssc", chip->platform)) : nullptr;
  return spread != nullptr ? spread : find_platform(chip->platform);
}

}  // namespace dtdgen
