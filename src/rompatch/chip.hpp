// The graphics chips that dtdgen knows. A Chip is one row of the table in chip.cpp. The row names its RegisterSet,
// which is how the emulator talks to it, its Platform, which is the timings that it can make, and its Quirks.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "rompatch/option_rom.hpp"
#include "rompatch/panel_port.hpp"
#include "rompatch/quirks.hpp"
#include "rompatch/vbt/vbt.hpp"

namespace dtdgen {

// A layout of the display registers. Each is one bit, so that a row of a table can name several.
enum RegisterSet : unsigned {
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
  cedarview = 1U << 11U,    // Gen4's display, with the DPLL's divisors behind a message bus
};

constexpr unsigned kWithPchLvds = ironlake | sandy_bridge | ivy_bridge;  // the LVDS port and its DPLL are in the PCH
constexpr unsigned kLikeSkylake = skylake | coffee_lake;
constexpr unsigned kWithDdi = haswell | kLikeSkylake;  // all ports are digital, and of one kind
constexpr unsigned kWithPch = kWithPchLvds | kWithDdi;
constexpr unsigned kLikeGen3 = gen3 | pineview;  // which differ only in their DPLL
constexpr unsigned kLikeGen4 = gen4 | cedarview;
constexpr unsigned kUpToGen4 = kLikeGen3 | kLikeGen4;
constexpr unsigned kLikeBaytrail = baytrail | braswell;
constexpr unsigned kWithSideband = kLikeBaytrail | cedarview;  // a message bus to the PLLs
constexpr unsigned kWithoutPch = kUpToGen4 | kLikeBaytrail;
constexpr unsigned kAllRegisterSets = kWithPch | kWithoutPch;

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

// A later chip whose ROMs and VBTs go on giving this one's name. Only the user can tell which of the two a board has.
struct Successor {
  std::string_view title = {};  // of its row; empty where there is none
  int first_bdb_version = 0;    // of the ROMs that serve it too
};

struct Chip {
  std::string_view title;
  std::string_view vbt_name;  // how the VBT's platform name starts
  PciIds ids;
  std::string_view platform;  // the name in timing/platform.hpp, where its limits are known
  PanelPorts ports = {};
  RegisterSet register_set = no_model;
  Quirks quirks = {};
  Successor successor = {};
};

std::span<const Chip> known_chips();

// Null for a chip that is not in the table. `vbt` is the one in the ROM, if it has any: a Skylake ROM may carry
// Haswell's PCI id.
const Chip* chip_of(const Vbt& vbt);
const Chip* chip_of(const OptionRom& rom, const Vbt* vbt = nullptr);

// The later chip that a VBT of `chip` serves too, or null.
const Chip* successor_of(const Chip& chip, const Vbt& vbt);

// Those of the VBT's chip; none for a chip that is not in the table.
Quirks quirks_of(const Vbt& vbt);

// For a chip that is not in the table, this goes by the BDB's version.
bool has_lvds_port(const Vbt& vbt);

// The chips that the emulator has a model of: "US15W, 915GM, ..."
std::string modelled_chips();

// The PCI device that the emulator offers a ROM: a chip as one board has it.
struct GraphicsDevice {
  std::string_view name;
  RegisterSet register_set = gen3;
  std::uint16_t device_id = 0;
  std::uint16_t vendor_id = kIntelVendorId;
  std::string_view platform = {};
  std::string_view successor_platform = {};  // of a later chip that this ROM serves too
  Quirks quirks = {};
};

// Empty for a ROM that the emulator has no model for. `vbt` is the one in the ROM, or null.
std::optional<GraphicsDevice> device_of(const OptionRom& rom, const Vbt* vbt);

}  // namespace dtdgen
