#include "rompatch/vbt/warnings.hpp"

#include <fmt/core.h>

#include "rompatch/chip.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

bool linux_sees_block_58(const VbtPart& vbt, const Slot& slot, const PatchOptions& options) {
  return slot.generic && (!vbt.header.block(kGenericDtdBlock)->is_cut_short || options.fix_bdb_size);
}

}  // namespace

void warn_of_channels(const Image& image, const VbtPart& vbt, const Slot& slot, const Panel& panel,
                      Findings& findings) {
  const int wanted = lvds_channels(panel.sheet.interface);
  // What "automatic" came to in the emulator, for GM965 and for Sandy Bridge and Ivy Bridge.
  const Chip* chip = chip_of(vbt.header);
  const bool is_gen4 = chip != nullptr && chip->centre_pan != StockCentrePan::no;
  const int width = panel.native.horizontal.active;
  const int by_size = (is_gen4 ? width > 1280 : width >= 1280 && panel.native.vertical.active > 800) ? 2 : 1;
  const bool is_automatic = slot.channels.in_options == 0;
  const int stated = slot.channels.stated();
  if (wanted == 0 || ((stated == 0 || stated == wanted) && (!is_automatic || by_size == wanted))) return;
  findings.warning(
      "slot-channels", {image.file},
      fmt::format("the panel has {}, but {} is set to {}{}", counted(wanted, "LVDS channel"), slot_name(slot.index),
                  name_of(slot.channels),
                  is_automatic ? fmt::format("; the ROM will probably take {} for this size", by_size) : ""),
      "'patch --set-channels' writes the panel's count into the slot");
}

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
  if (!options.set_channels) warn_of_channels(image, vbt, slot, panel, findings);
  const bool has_positive_sync =
      panel.native.horizontal.polarity == Polarity::positive || panel.native.vertical.polarity == Polarity::positive;
  if (has_positive_sync && !linux_sees_block_58(vbt, slot, options)) {
    findings.note("polarity-readers", {image.file},
                  "a positive sync is written in EDID's bits of the DTD, which Linux and some ROMs do not read",
                  "Linux takes both syncs of block 42 as negative; --verify shows what this ROM sends");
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

void warn_of_stock_centre_pan(const Image& image, const VbtTarget& target, const Panel& panel,
                              const PatchOptions& options, Findings& findings) {
  const VesaMode& mode = panel.centre_pan->mode;
  findings.warning(
      "stock-centre-pan", {image.file},
      fmt::format("the slot's resolution is set to {}x{}, which makes a stock ROM centre-pan that mode. The "
                  "price: larger modes{} are refused, and an OS driver sees a resolution that differs from the DTD",
                  mode.width, mode.height,
                  options.add_mode ? ", the added OEM mode among them," : " and a portrait OEM mode"),
      "a stock ROM has no lock (INT 10h 5F70h), so a later mode set replaces the splash; --portrait-boot centres and "
      "locks without this price, and --native-only "
      "writes the native timing alone");
  const Chip& chip = *chip_of(target.vbt.header);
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
