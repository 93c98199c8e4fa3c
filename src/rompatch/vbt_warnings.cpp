#include "rompatch/vbt_warnings.hpp"

#include <fmt/core.h>

#include "rompatch/chip.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

bool linux_sees_block_58(const VbtPart& vbt, const Slot& slot, const PatchOptions& options) {
  return slot.generic && (!vbt.header.block(kGenericDtdBlock)->is_cut_short || options.fix_bdb_size);
}

void warn_of_channels(const Image& image, const Slot& slot, const Panel& panel, Findings& findings) {
  const std::optional<Interface> interface = panel.sheet.interface;
  if (interface != Interface::lvds && interface != Interface::lvds_dual) return;
  const int channels = interface == Interface::lvds_dual ? 2 : 1;
  if (channels == slot.lvds_channels) return;
  findings.warning(
      "slot-channels", {image.file},
      fmt::format("{} is set up for {}, but the panel has {}; the patch does not change that", slot_name(slot.index),
                  counted(slot.lvds_channels, "LVDS channel"), channels),
      "'dtdgen inspect' shows each slot's channels; use one that matches, and make it active in the system BIOS");
}

}  // namespace

void warn_of_settings(const Image& image, const VbtPart& vbt, const Slot& slot, const Panel& panel,
                      const PatchOptions& options, Findings& findings) {
  const VbtPanels& panels = vbt.panels;
  if (slot.index != panels.slot_type) {
    findings.warning("slot-not-active", {image.file},
                     fmt::format("{} is not the active one: {}", slot_name(slot.index),
                                 panels.slot_type < kSlotCount ? "that is " + slot_name(panels.slot_type)
                                                               : "the VBT leaves the choice to the panel's EDID"),
                     "--slot counts from 0; the system BIOS can choose another slot (INT 15h 5F40h, or the OpRegion)");
  }
  if (panels.vbios_options && panels.vbios_options->slot_type != slot.index &&
      panels.vbios_options->slot_type != panels.slot_type) {
    findings.warning("slot-not-active", {image.file},
                     fmt::format("a Bay Trail VBIOS takes its slot from the panel's child device, which here names {}",
                                 slot_name(panels.vbios_options->slot_type)),
                     "patch the result again with that --slot, so that the VBIOS and the driver both get the timing");
  }
  if (panels.prefers_edid && !options.ignore_edid) {
    findings.warning("edid-preferred", {image.file},
                     "the VBT prefers the panel's EDID, so a panel that has one will not get this timing",
                     "--ignore-edid clears that setting");
  }
  if (panels.forced_mode) {
    findings.warning("forced-mode", {image.file},
                     fmt::format("block 51 forces the firmware's resolution to {}, whatever the slot says",
                                 name_of(*panels.forced_mode)));
  }
  warn_of_channels(image, slot, panel, findings);
  const bool has_positive_sync =
      panel.native.horizontal.polarity == Polarity::positive || panel.native.vertical.polarity == Polarity::positive;
  if (has_positive_sync && !linux_sees_block_58(vbt, slot, options)) {
    findings.note(
        "polarity-readers", {image.file},
        "a positive sync is written in EDID's bits of the DTD; 945GM and GM965 ROMs ignore those, and Linux reads "
        "others and takes both syncs as negative");
  }
}

void warn_of_block_58_only(const VbtPart& vbt, const Panel& panel, const PatchOptions& options, Findings& findings) {
  const bool is_seen = linux_sees_block_58(vbt, choose_slot(vbt.panels, options.slot, ""), options);
  std::vector<Misfit> misfits = dtd_misfits(panel.native, panel.sheet.size_mm.value_or(SizeMm{}));
  misfits.resize(1);
  misfits[0].message += fmt::format(
      ", so the timing goes into block 58 alone. Firmware and drivers that read block 58 will see it; those that read "
      "block 42 keep the old timing. {}",
      is_seen ? "Linux reads block 58" : "So does Linux here: the BDB's size is one byte short, and it drops block 58");
  report_misfits("block-58-only", Severity::warning, misfits, panel.sheet,
                 is_seen ? "" : "--fix-bdb-size adds the missing byte, after which Linux reads block 58", findings);
}

void warn_of_stock_centre_pan(const Image& image, const Target& target, const Panel& panel, const PatchOptions& options,
                              Findings& findings) {
  const VesaMode& mode = panel.centre_pan->mode;
  findings.warning(
      "stock-centre-pan", {image.file},
      fmt::format("the slot's resolution is set to {}x{}, which makes a stock ROM centre-pan that mode. The "
                  "price: larger modes{} are refused, and an OS driver sees a resolution that differs from the DTD",
                  mode.width, mode.height,
                  options.add_mode ? ", the added OEM mode among them," : " and a portrait OEM mode"),
      "a stock ROM has no lock (INT 10h 5F70h), so a later mode set replaces the splash; --native-only "
      "writes the native timing alone");
  const Chip& chip = *chip_of(target);
  if (target.rom == nullptr) {
    findings.warning(
        "centre-pan-unproven", {image.file},
        fmt::format("it is the {} VBIOS that centre-pans, and this VBT lies in none; other readers will not",
                    chip.title));
  } else if (chip.centre_pan == StockCentrePan::expected) {
    findings.warning(
        "centre-pan-unproven", {image.file},
        fmt::format("the method is known from 945GM, GM965 and GM45 ROMs; no {} ROM has been run", chip.title),
        "--verify runs this one in the emulator");
  }
}

}  // namespace dtdgen
