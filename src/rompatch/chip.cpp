#include "rompatch/chip.hpp"

#include <algorithm>
#include <array>

namespace dtdgen {
namespace {

// The ids are those of Linux's i915 and gma500 drivers, and the VBT names those of coreboot's tables.
constexpr auto kChips = std::to_array<Chip>({
    {"US15W", "POULSBO", {0x8108, 0x8109}, "us15w", gen3},
    {"Atom E6xx", "", {0x4108, 0x4108}, "e6xx"},
    {"915GM", "ALVISO", {0x2592, 0x2592}, "i945", gen3, StockCentrePan::measured},
    {"945GM", "CALISTOGA", {0x27a2, 0x27ae}, "i945", gen3, StockCentrePan::measured},
    {"Pineview", "PINEVIEW", {0xa001, 0xa011}, "pineview", pineview, StockCentrePan::expected},
    {"GM965", "CRESTLINE", {0x2a02, 0x2a12}, "i965", gen4, StockCentrePan::measured},
    {"GM45", "CANTIGA", {0x2a42, 0x2a42}, "gm45", gen4, StockCentrePan::measured},
    {"Ironlake", "IRONLAKE", {0x0042, 0x0046}, "ironlake", ironlake},
    {"Sandy Bridge", "SANDYBRIDGE", {0x0102, 0x0126}, "ironlake", sandy_bridge},
    {"Sandy Bridge or Ivy Bridge", "SNB/IVB", {}, "ironlake"},
    {"Ivy Bridge", "", {0x0152, 0x016a}, "ironlake", ivy_bridge},
    {"Haswell", "HASWELL", {0x0402, 0x0d2e, true}, "haswell", haswell},
    {"Broadwell", "", {0x1602, 0x163e}, "broadwell", haswell},
    {"Bay Trail", "VALLEYVIEW", {0x0f30, 0x0f33, true}, "baytrail", baytrail},
    {"Braswell", "CHERRYVIEW", {0x22b0, 0x22b3}, "braswell", braswell},
    {"Skylake", "SKYLAKE", {0x1902, 0x193d}, "skylake", skylake},
    {"Kaby Lake", "KABYLAKE", {0x5902, 0x593b}, "skylake", skylake},
    {"Coffee Lake", "COFFEELAKE", {0x3e90, 0x3ea9}, "skylake", coffee_lake},
    {"Apollo Lake", "BROXTON", {}, "skylake"},
    {"Gemini Lake", "GEMINILAKE", {}, "skylake"},
    {"Jasper Lake", "JASPERLAKE", {}, "icelake"},
    {"Tiger Lake", "TIGERLAKE", {}, "icelake"},
    {"Alder Lake", "ALDERLAKE", {}, "icelake"},
    {"Meteor Lake", "METEORLAKE", {}, "icelake"},
    {"Panther Lake", "PANTHERLAKE", {}, "icelake"},
    {"Chips 69000", "", {0x00c0, 0x00c0, false, 0x102c}, "ct69000", chips},
});

template <typename Matches>
const Chip* find_chip(Matches matches) {
  const auto* chip = std::find_if(kChips.begin(), kChips.end(), matches);
  return chip == kChips.end() ? nullptr : chip;
}

bool is_named_by(const Chip& chip, const Vbt& vbt) {
  return !chip.vbt_name.empty() && vbt.platform.starts_with(chip.vbt_name);
}

}  // namespace

const Chip* chip_of(const Vbt& vbt) {
  return find_chip([&](const Chip& chip) { return is_named_by(chip, vbt); });
}

const Chip* chip_of(const OptionRom& rom, const Vbt* vbt) {
  if (!rom.pci || rom.pci->device == 0) return nullptr;
  const Chip* by_id = find_chip([&](const Chip& chip) { return chip.ids.hold(rom.pci->vendor, rom.pci->device); });
  const bool has_name = vbt != nullptr && !vbt->platform.empty() && rom.pci->vendor == kIntelVendorId;
  return has_name && (by_id == nullptr || by_id->ids.are_reused) ? chip_of(*vbt) : by_id;
}

std::string modelled_chips() {
  std::string names;
  for (const Chip& chip : kChips) {
    if (chip.family != no_model) names.append(names.empty() ? "" : ", ").append(chip.title);
  }
  return names;
}

}  // namespace dtdgen
