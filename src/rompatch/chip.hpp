// The graphics chips that dtdgen knows. A chip is one row of the table in chip.cpp.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "rompatch/option_rom.hpp"
#include "rompatch/vbt/vbt.hpp"

namespace dtdgen {

// A layout of the display registers. Each is one bit, so that a row of a table can name several.
enum Family : unsigned {
  no_model = 0,       // the emulator cannot run the chip's ROMs
  chips = 1U << 16U,  // the Chips & Technologies 69000, which is in none of the sets below
  gen3 = 1U << 0U,    // 915, 945 and US15W
  gen4 = 1U << 1U,    // 965 and the 4 series
  ironlake = 1U << 2U,
  sandy_bridge = 1U << 3U,
  ivy_bridge = 1U << 4U,
  haswell = 1U << 5U,
  baytrail = 1U << 6U,
  pineview = 1U << 7U,
  braswell = 1U << 8U,
  skylake = 1U << 9U,       // and Kaby Lake
  coffee_lake = 1U << 10U,  // Skylake's display with the Cannon Point PCH
};

constexpr unsigned kWithPchLvds = ironlake | sandy_bridge | ivy_bridge;  // the LVDS port and its DPLL are in the PCH
constexpr unsigned kLikeSkylake = skylake | coffee_lake;
constexpr unsigned kWithDdi = haswell | kLikeSkylake;  // all ports are digital, and of one kind
constexpr unsigned kWithPch = kWithPchLvds | kWithDdi;
constexpr unsigned kLikeGen3 = gen3 | pineview;  // which differ only in their DPLL
constexpr unsigned kUpToGen4 = kLikeGen3 | gen4;
constexpr unsigned kLikeBaytrail = baytrail | braswell;
constexpr unsigned kWithoutPch = kUpToGen4 | kLikeBaytrail;
constexpr unsigned kAllFamilies = kWithPch | kWithoutPch;

// Whether the stock VBIOS centre-pans a mode whose size stands in the slot as its resolution.
enum class StockCentrePan {
  no,
  expected,  // the same generation as those that do, but none of its ROMs has been run
  measured,  // in the emulator
};

constexpr std::uint16_t kIntelVendorId = 0x8086;

struct PciIds {
  std::uint16_t first_device = 0;  // both 0 for a chip that is known only by its VBT
  std::uint16_t last_device = 0;
  bool are_reused = false;  // the ROMs of later chips go on giving these, so a VBT's name counts first
  std::uint16_t vendor = kIntelVendorId;

  [[nodiscard]] bool hold(std::uint16_t its_vendor, std::uint16_t device) const {
    return its_vendor == vendor && device >= first_device && device <= last_device;
  }
};

struct Chip {
  std::string_view title;
  std::string_view vbt_name;  // how the VBT's platform name starts
  PciIds ids;
  std::string_view platform;  // the name in timing/platform.hpp, where its limits are known
  Family family = no_model;
  StockCentrePan centre_pan = StockCentrePan::no;
};

// Null for a chip that is not in the table. `vbt` is the one in the ROM, if it has any: a Skylake ROM may carry
// Haswell's PCI id.
const Chip* chip_of(const Vbt& vbt);
const Chip* chip_of(const OptionRom& rom, const Vbt* vbt = nullptr);

// The chips that the emulator has a model of: "US15W, 915GM, ..."
std::string modelled_chips();

// A chip as one board has it.
struct Chipset {
  std::string_view name;
  Family family = gen3;
  std::uint16_t device_id = 0;  // what the graphics device answers on the PCI bus
  std::uint16_t vendor_id = kIntelVendorId;
  std::string_view platform = {};
  bool has_low_power_pch = false;  // Haswell's come in two kinds, with different clocks
};

}  // namespace dtdgen
