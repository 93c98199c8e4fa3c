// The graphics chips that dtdgen knows. A Chip is one row of the table in chip.cpp. The row names its RegisterSet,
// which is how the emulator talks to it, its Platform, which is the timings that it can make, and its Quirks.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "rompatch/option_rom.hpp"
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
};

constexpr unsigned kWithPchLvds = ironlake | sandy_bridge | ivy_bridge;  // the LVDS port and its DPLL are in the PCH
constexpr unsigned kLikeSkylake = skylake | coffee_lake;
constexpr unsigned kWithDdi = haswell | kLikeSkylake;  // all ports are digital, and of one kind
constexpr unsigned kWithPch = kWithPchLvds | kWithDdi;
constexpr unsigned kLikeGen3 = gen3 | pineview;  // which differ only in their DPLL
constexpr unsigned kUpToGen4 = kLikeGen3 | gen4;
constexpr unsigned kLikeBaytrail = baytrail | braswell;
constexpr unsigned kWithoutPch = kUpToGen4 | kLikeBaytrail;
constexpr unsigned kAllRegisterSets = kWithPch | kWithoutPch;

// Whether the stock VBIOS centre-pans a mode whose size stands in the slot as its resolution.
enum class StockCentrePan {
  no,
  expected,  // the same generation as those that do, but none of its ROMs has been run
  measured,  // in the emulator
};

// Which of the register values in a slot of block 42 holds the dither that goes with 18 bits.
enum class SlotDither { none, in_panel_fitter, in_lvds_port };

// When a ROM drives two LVDS channels where the slot says "automatic", as seen in the emulator.
enum class AutomaticChannels {
  from_1280_wide_and_over_800_high,
  over_1280_wide,
};

// When coreboot writes the PWM and the power-cycle delay of its devicetree, if it does (coreboot f0f911824b).
enum class CorebootPanelSetup {
  none,
  after_rom,   // gma_pm_init_post_vbios()
  before_rom,  // gma_setup_panel(), gfx_panel_setup() and graphics_soc_panel_init()
};

// What a chip or its ROMs do differently from the others. Code asks for one of these, never for the chip's name.
struct Quirks {
  StockCentrePan centre_pan = StockCentrePan::no;
  SlotDither dither = SlotDither::none;
  AutomaticChannels automatic_channels = AutomaticChannels::from_1280_wide_and_over_800_high;
  CorebootPanelSetup coreboot_setup = CorebootPanelSetup::none;
  bool ignores_backlight_polarity = false;
  bool ignores_lvds_config = false;       // block 12's choice of the built-in panel
  bool has_slot_in_child_device = false;  // beside block 40's, with an EDID preference of its own
  bool sends_only_negative_syncs = false;
  bool makes_pwm_too_slow = false;  // by 6.4 times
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

// A later chip whose ROMs and VBTs go on giving this one's name.
struct Successor {
  std::string_view platform = {};  // empty where there is none
  int first_bdb_version = 0;       // of the ROMs that serve it too
};

struct Chip {
  std::string_view title;
  std::string_view vbt_name;  // how the VBT's platform name starts
  PciIds ids;
  std::string_view platform;  // the name in timing/platform.hpp, where its limits are known
  RegisterSet register_set = no_model;
  Quirks quirks = {};
  Successor successor = {};
};

// Null for a chip that is not in the table. `vbt` is the one in the ROM, if it has any: a Skylake ROM may carry
// Haswell's PCI id.
const Chip* chip_of(const Vbt& vbt);
const Chip* chip_of(const OptionRom& rom, const Vbt* vbt = nullptr);

// Those of the VBT's chip; none for a chip that is not in the table.
Quirks quirks_of(const Vbt& vbt);

// The chips that the emulator has a model of: "US15W, 915GM, ..."
std::string modelled_chips();

// The PCI device that the emulator offers a ROM: a chip as one board has it.
struct GraphicsDevice {
  std::string_view name;
  RegisterSet register_set = gen3;
  std::uint16_t device_id = 0;
  std::uint16_t vendor_id = kIntelVendorId;
  std::string_view platform = {};
  bool has_low_power_pch = false;            // Haswell's come in two kinds, with different clocks
  std::string_view successor_platform = {};  // of a later chip that this ROM serves too
  Quirks quirks = {};
};

// Empty for a ROM that the emulator has no model for. `vbt` is the one in the ROM, or null.
std::optional<GraphicsDevice> device_of(const OptionRom& rom, const Vbt* vbt);

}  // namespace dtdgen
