// ChipsTarget::warn_of_table(): what can keep a slot's timing from reaching the panel.
#include <fmt/core.h>

#include "rompatch/chips/target.hpp"
#include "rompatch/comparison.hpp"
#include "timing/setting_table.hpp"

namespace dtdgen {

void ChipsTarget::warn_of_table(const ChipsSlot& slot, const Panel& panel, const PatchOptions& options,
                                Findings& findings) const {
  const Place place = {image.file};
  warn_of_unplaced_settings(image, panel, "a Chips 69000 table holds timings alone", findings);
  if (const auto link = link_of(panel.sheet.interface); link && link != PanelLink::lvds) {
    findings.warning("panel-interface", place,
                     fmt::format("the panel is {}, but the Chips 69000 has a parallel port", name_of(*link)),
                     "unless the board has a bridge chip, this is the wrong ROM");
  }
  if (!options.activate_slot && table.active_slot() != slot.index) {
    findings.warning("slot-not-active", place,
                     fmt::format("slot {} was asked for, but the ROM takes {}", slot.index, slot_choice_text(table)),
                     "'patch --activate-slot' makes it take this one");
  }
  if (!options.panel_on && (table.may_boot_without_panel() || table.asks_bios_for_display)) {
    findings.warning("panel-switched-off", place,
                     fmt::format("the panel may stay dark: the ROM boots on {}", display_text(table)),
                     "'patch --panel-on' makes it turn the panel on");
  }
  if (is_stn(slot.alone.registers) || is_stn(slot.with_crt.registers)) {
    findings.warning(
        "slot-is-stn", place,
        fmt::format("slot {} is for a dual-drive STN panel, and a patch leaves its data format as it is", slot.index),
        "for a TFT, give --slot one that 'dtdgen inspect' lists as TFT, and --activate-slot");
  }
  if (!is_stn(slot.alone.registers) && (slot.alone.registers[0x10] & 0x70) != 0) {
    findings.warning(
        "slot-channels", place,
        fmt::format(
            "slot {} divides the shift clock (FR10), which probably means two pixels a clock, and a patch leaves that",
            slot.index),
        "for a panel that takes one pixel a clock, choose another TFT slot");
  }
  if (panel.native.vertical.sync > kLongestPinVsync) {
    findings.warning("vsync-shortened", panel.sheet.place_of({Direction::vertical, AxisPart::sync}),
                     fmt::format("vertical sync is {} lines; the 69000 sends a panel at most {}",
                                 panel.native.vertical.sync, kLongestPinVsync),
                     "move the rest into the back porch, if the datasheet allows it");
  }
  if (table.sum != 0) {
    findings.warning(
        "rom-checksum", place,
        fmt::format("the panel table's checksum is wrong as it came: its bytes add up to {:#04x}, not 0", table.sum));
  }
}

}  // namespace dtdgen
