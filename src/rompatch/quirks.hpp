// What a chip or its ROMs do differently from the others. Code asks for one of these, never for the chip's name.
// chip.cpp says which chip has which.
#pragma once

#include <optional>
#include <span>

#include "timing/interval.hpp"
#include "timing/settings.hpp"

namespace dtdgen {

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
  never,  // nor where the slot says "dual": the chip has one channel
};

// When coreboot writes the PWM and the power-cycle delay of its devicetree, if it does (coreboot f0f911824b).
enum class CorebootPanelSetup {
  none,
  after_rom,   // gma_pm_init_post_vbios()
  before_rom,  // gma_setup_panel(), gfx_panel_setup() and graphics_soc_panel_init()
};

// With a value outside `safe`, the ROM stops with a divide error. Each limit was found by bisection in the emulator.
struct RomLimit {
  Setting setting;
  Interval safe;
  int last_seen_version = 0;                   // the latest BDB version of a ROM that was seen to stop; 0 for none
  std::optional<int> first_safe_version = {};  // of a ROM that was seen not to
};

struct Quirks {
  // The slot and its timing.
  StockCentrePan centre_pan = StockCentrePan::no;
  SlotDither dither = SlotDither::none;
  AutomaticChannels automatic_channels = AutomaticChannels::from_1280_wide_and_over_800_high;
  bool obeys_slot_ssc_frequency = false;  // block 40's ssc_freq, even if the ROM does not copy it to block 1
  bool has_one_lvds_reference = false;    // the one that ssc_freq names, whether spread spectrum is on or off
  bool linux_keeps_firmware_ssc = false;  // it reads the register, not block 1
  bool sends_only_negative_syncs = false;
  int most_dsi_kbps = 0;  // of one lane, where that is below its platform's

  // The choice of the panel.
  bool ignores_lvds_config = false;       // of block 12
  bool has_slot_in_child_device = false;  // and an EDID preference there, which both override block 40
  bool lacks_edid_switch = false;         // block 40 has none, whatever the BDB's version

  // The backlight and the power sequence.
  CorebootPanelSetup coreboot_setup = CorebootPanelSetup::none;
  bool ignores_backlight_polarity = false;
  bool has_disputed_pwm_unit = false;  // its ROMs count the PWM's period in 32 clocks, and Linux in 128
  bool makes_pwm_too_slow = false;     // by 6.4 times
  bool has_low_power_pch = false;      // whose PWM has another clock
  std::span<const RomLimit> rom_limits = {};
};

}  // namespace dtdgen
