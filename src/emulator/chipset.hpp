// The Intel graphics chips that the emulator has a model of. A chip is one row of the table in chipset.cpp.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace dtdgen::emulator {

// A layout of the display registers. Each is one bit, so that a row of a table can name several.
enum Family : unsigned {
  gen3 = 1U << 0U,  // 915, 945 and US15W
  gen4 = 1U << 1U,  // 965 and the 4 series
  ironlake = 1U << 2U,
  sandy_bridge = 1U << 3U,
  ivy_bridge = 1U << 4U,
  haswell = 1U << 5U,
  baytrail = 1U << 6U,
};

constexpr unsigned kWithPchLvds = ironlake | sandy_bridge | ivy_bridge;  // the LVDS port and its DPLL are in the PCH
constexpr unsigned kWithPch = kWithPchLvds | haswell;
constexpr unsigned kWithoutPch = gen3 | gen4 | baytrail;
constexpr unsigned kAllFamilies = kWithPch | kWithoutPch;

struct Chipset {
  std::string_view name;
  Family family = gen3;
  std::uint16_t device_id = 0;  // what the graphics device answers on the PCI bus
};

// The chip for a ROM with these PCI ids. `vbt_platform` is the name in its VBT, or empty where it has none.
std::optional<Chipset> find_chipset(std::uint16_t vendor_id, std::uint16_t device_id, std::string_view vbt_platform);

// "US15W, 915GM, ..."
std::string chipset_names();

}  // namespace dtdgen::emulator
