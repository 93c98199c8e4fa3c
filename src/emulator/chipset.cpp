#include "emulator/chipset.hpp"

#include <array>

#include "emulator/pci.hpp"

namespace dtdgen::emulator {
namespace {

struct Row {
  std::string_view name;
  Family family;
  std::uint16_t first_id;
  std::uint16_t last_id;
  std::string_view vbt_platform = {};  // set where the ROMs of later chips go on giving these ids
};

// Device ids are those of Linux's i915 and gma500 drivers.
constexpr auto kChips = std::to_array<Row>({
    {"US15W", gen3, 0x8108, 0x8109},
    {"915GM", gen3, 0x2592, 0x2592},
    {"945GM", gen3, 0x27a2, 0x27ae},
    {"GM965", gen4, 0x2a02, 0x2a12},
    {"GM45", gen4, 0x2a42, 0x2a42},
    {"Ironlake", ironlake, 0x0042, 0x0046},
    {"Sandy Bridge", sandy_bridge, 0x0102, 0x0126},
    {"Ivy Bridge", ivy_bridge, 0x0152, 0x016a},
    {"Haswell", haswell, 0x0402, 0x0d2e, "HASWELL"},
    {"Bay Trail", baytrail, 0x0f30, 0x0f33, "VALLEYVIEW"},
});

}  // namespace

std::optional<Chipset> find_chipset(std::uint16_t vendor_id, std::uint16_t device_id, std::string_view vbt_platform) {
  for (const Row& row : kChips) {
    const bool ids_match = vendor_id == kIntelVendorId && device_id >= row.first_id && device_id <= row.last_id;
    if (ids_match && (vbt_platform.empty() || vbt_platform.starts_with(row.vbt_platform))) {
      return Chipset{row.name, row.family, device_id};
    }
  }
  return std::nullopt;
}

std::string chipset_names() {
  std::string names;
  for (const Row& row : kChips) names.append(names.empty() ? "" : ", ").append(row.name);
  return names;
}

}  // namespace dtdgen::emulator
