#include "rompatch/vbt/warnings.hpp"

#include <fmt/core.h>

#include "rompatch/chip.hpp"
#include "rompatch/resident/room.hpp"
#include "rompatch/vbt/port_choice.hpp"
#include "rompatch/vbt/setting_fields.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

bool linux_sees_block_58(const ParsedVbt& vbt, const Slot& slot, const PatchOptions& options) {
  return slot.generic && (!vbt.header.block(kGenericDtdBlock)->is_cut_short || options.fix_bdb_size);
}

void warn_of_slot(const Image& image, const VbtPanels& panels, const Slot& slot, Findings& findings) {
  if (panels.second && panels.second->slot_type == slot.index) {
    findings.note("second-panel", {image.file},
                  fmt::format("{} is {}", slot_name(slot.index),
                              panels.first && slot.index == panels.slot_type ? "that of both built-in panels"
                                                                             : "that of the second built-in panel"));
  } else if (panels.second && panels.second->slot_type >= kSlotCount && slot.index == 0 && panels.slot_type != 0 &&
             panels.slot_type < kSlotCount) {
    findings.note("second-panel", {image.file},
                  fmt::format("{} may be that of the second built-in panel: {}", slot_name(slot.index),
                              slot_choice_text(panels.second->slot_type)));
  } else if (slot.index != panels.slot_type) {
    findings.warning(
        "slot-not-active", {image.file},
        panels.slot_type < kSlotCount
            ? fmt::format("{} is not the active one: that is {}", slot_name(slot.index), slot_name(panels.slot_type))
            : "the VBT names no active slot: " + slot_choice_text(panels.slot_type),
        "--slot counts from 0; the system BIOS can choose another slot (INT 15h 5F40h, or the OpRegion)");
  }
  if (panels.vbios_options && panels.vbios_options->slot_type != slot.index &&
      panels.vbios_options->slot_type != panels.slot_type) {
    findings.warning("slot-not-active", {image.file}, slot_choice_text(*panels.vbios_options),
                     "patch with that --slot too, so that the VBIOS and the driver both get the timing");
  }
}

void warn_of_edid(const Image& image, const VbtPanels& panels, const Slot& slot, const PatchOptions& options,
                  Findings& findings) {
  constexpr const char* kEdidForLinux =
      "'dtdgen export --to edid' makes an EDID that Linux takes instead, with drm.edid_firmware=";
  if (!panels.has_edid_switch) {
    findings.warning("edid-preferred", {image.file},
                     fmt::format("a panel's own EDID wins over the slot, and this VBT has no switch for that{}; only a "
                                 "panel without an EDID will get this timing",
                                 options.ignore_edid ? ", so --ignore-edid has no effect" : ""),
                     kEdidForLinux);
  } else if (panels.prefers_edid && !options.ignore_edid) {
    findings.warning("edid-preferred", {image.file},
                     "the VBT prefers the panel's EDID, so a panel that has one will not get this timing",
                     "'patch --ignore-edid' clears that setting for the firmware; Linux takes an EDID all the same");
  } else if (options.ignore_edid || slot.link == PanelLink::edp) {
    findings.note(
        "edid-linux", {image.file},
        "the firmware is told to ignore the panel's EDID, but Linux takes the slot's timing only if there is none",
        kEdidForLinux);
  }
}

void warn_of_forced_mode(const Image& image, const VbtPanels& panels, Findings& findings) {
  if (!panels.forced_mode) return;
  findings.warning("forced-mode", {image.file},
                   fmt::format("block 51 forces the firmware's resolution to {}, whatever the slot says",
                               name_of(*panels.forced_mode)),
                   "'patch --clear-forced-mode' clears it");
}

void warn_of_no_panel(const Image& image, const ParsedVbt& vbt, std::optional<PanelLink> wanted, Findings& findings) {
  std::string help = "start from the VBT of a board that has such a panel";
  // A panel for which the chip has no port may be behind a bridge on any.
  std::string advice = port_advice(image, vbt.header, wanted);
  if (advice.empty()) advice = port_advice(image, vbt.header);
  if (!advice.empty() && wanted != PanelLink::dsi)
    help = "patch with " + advice + " to add one, on the port that it is wired to";
  if (vbt.panels.second) help += "; the VBT's second panel has " + slot_name(vbt.panels.second->slot_type);
  findings.warning(
      "no-built-in-panel", {image.file},
      "the VBT lists no built-in panel for this slot (block 2), so neither the firmware nor Linux will use it", help);
}

void warn_of_other_link(const Image& image, const Vbt& vbt, PanelLink wanted, PanelLink driven, Findings& findings) {
  const std::string advice = port_advice(image, vbt, wanted);
  findings.warning("panel-interface", {image.file},
                   fmt::format("the panel is {}, but the VBT drives {}", name_of(wanted), name_of(driven)),
                   advice.empty() ? "unless the board has a bridge chip, this is the wrong VBT"
                                  : "unless the board has a bridge chip, patch with " + advice + " to move the panel");
}

// False where the VBT drives no built-in panel.
bool warn_of_device(const Image& image, const ParsedVbt& vbt, const Slot& slot, const Panel& panel,
                    Findings& findings) {
  const auto driven = vbt.panels.link_of_slot(slot.index);
  const auto wanted = link_of(panel.sheet.interface);
  if (!driven && vbt.panels.lists_devices) {
    warn_of_no_panel(image, vbt, wanted, findings);
    return false;
  }
  if (wanted && driven && wanted != driven) warn_of_other_link(image, vbt.header, *wanted, *driven, findings);
  return true;
}

void warn_of_channels(const Image& image, const ParsedVbt& vbt, const Slot& slot, const Panel& panel,
                      Findings& findings) {
  const bool needs_two = !panel.sheet.interface && panel.native.pixel_clock_khz > kLvdsChannelKhz;
  const int wanted = needs_two ? 2 : lvds_channels(panel.sheet.interface);
  const int likely = likely_channels(vbt.header, slot.channels, panel.native);
  const bool is_automatic = slot.channels.in_options == 0;
  const int stated = slot.channels.stated();
  if (wanted == 0 || slot.link != PanelLink::lvds) return;
  if (quirks_of(vbt.header).automatic_channels == AutomaticChannels::never) return;
  if ((stated == 0 || stated == wanted) && (!is_automatic || likely == wanted)) return;
  findings.warning(
      "slot-channels", {image.file},
      fmt::format("the panel{} {}, but {} is set to {}{}", needs_two ? "'s clock needs" : " has",
                  counted(wanted, "LVDS channel"), slot_name(slot.index), name_of(slot.channels),
                  is_automatic ? fmt::format("; the ROM will probably take {} for this size", likely) : ""),
      fmt::format("{}'patch --set-channels' writes the panel's count into the slot",
                  needs_two ? "with 'interface: lvds-dual' in the panel file, " : ""));
}

}  // namespace

void warn_of_table(const Image& image, const ParsedVbt& vbt, const Slot& slot, const Panel& panel,
                   const PatchOptions& options, Findings& findings) {
  const VbtPanels& panels = vbt.panels;
  warn_of_slot(image, panels, slot, findings);
  if (!options.clear_forced_mode) warn_of_forced_mode(image, panels, findings);
  if (!warn_of_device(image, vbt, slot, panel, findings)) {
    // Whoever goes on to add a panel will have to clear that switch too.
    if (panels.has_edid_switch && panels.prefers_edid) warn_of_edid(image, panels, slot, options, findings);
    return;
  }
  // DSI has neither an EDID nor sync polarities.
  if (slot.link == PanelLink::dsi) return;
  warn_of_edid(image, panels, slot, options, findings);
  if (!options.set_channels) warn_of_channels(image, vbt, slot, panel, findings);
  const bool has_positive_sync =
      panel.native.horizontal.polarity == Polarity::positive || panel.native.vertical.polarity == Polarity::positive;
  if (has_positive_sync && quirks_of(vbt.header).sends_only_negative_syncs &&
      image.rom_around(vbt.header.offset) != nullptr) {
    findings.warning("polarity-readers", {image.file},
                     "this chip's ROM sends negative syncs in the emulator, whatever the slot says");
  }
  if (has_positive_sync && !linux_sees_block_58(vbt, slot, options)) {
    findings.warning(
        "polarity-readers", {image.file},
        "a positive sync cannot reach Linux through block 42: it will take both syncs as negative",
        slot.generic ? "'patch --fix-bdb-size' makes Linux read block 58, which has the polarities"
                     : "a DE-only panel does not mind; for another, give Linux an EDID ('dtdgen export --to edid')");
  }
}

void warn_of_block_58_only(const ParsedVbt& vbt, const Panel& panel, const PatchOptions& options, Findings& findings) {
  const bool is_seen = linux_sees_block_58(vbt, choose_slot(vbt.panels, options.slot, ""), options);
  std::vector<Misfit> misfits = dtd_misfits(panel.native, panel.sheet.size_mm.value_or(SizeMm{}));
  misfits.resize(1);
  misfits[0].message += fmt::format(
      ", so the timing can stand in block 58 alone. Firmware and drivers that read block 58 will see it; those that "
      "read block 42 keep the old timing. {}",
      is_seen ? "Linux reads block 58" : "So does Linux here: the BDB's size is one byte short, and it drops block 58");
  report_misfits("block-58-only", Severity::warning, misfits, panel.sheet,
                 is_seen ? "" : "'patch --fix-bdb-size' adds the missing byte, after which Linux reads block 58",
                 findings);
}

void warn_of_stock_centre_pan(const VbtTarget& target, const Panel& panel, const PatchOptions& options,
                              Findings& findings) {
  const Image& image = target.image;
  const VesaMode& mode = panel.centre_pan->mode;
  std::string help = "a stock ROM has no lock (INT 10h 5F70h), so a later mode set replaces the splash; ";
  if (takes_portrait_boot(target)) help += "--portrait-boot centres and locks without this price, and ";
  help += "--native-only writes the native timing alone";
  findings.warning(
      "stock-centre-pan", {image.file},
      fmt::format("the slot's resolution is set to {}x{}, which makes a stock ROM centre-pan that mode. The "
                  "price: larger modes{} are refused, and an OS driver sees a resolution that differs from the DTD",
                  mode.width, mode.height,
                  options.add_mode ? ", the added OEM mode among them," : " and a portrait OEM mode"),
      help);
  const Chip& chip = *chip_of(target.vbt.header);
  if (target.rom == nullptr) {
    findings.warning(
        "centre-pan-unproven", {image.file},
        fmt::format("it is the {} VBIOS that centre-pans, and this VBT lies in none; other readers will not",
                    chip.title));
  } else if (chip.quirks.centre_pan == StockCentrePan::expected) {
    findings.warning("centre-pan-unproven", {image.file},
                     fmt::format("the method is known from 915GM to GM45 ROMs; no {} ROM has been run", chip.title),
                     "--verify runs this one in the emulator");
  }
}

}  // namespace dtdgen
