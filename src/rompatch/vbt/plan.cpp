// VbtTarget::plan(): one slot with its settings, and on request an OEM mode and the table's switches.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "rompatch/vbt/boot_settings.hpp"
#include "rompatch/vbt/fields.hpp"
#include "rompatch/vbt/settings.hpp"
#include "rompatch/vbt/shared_settings.hpp"
#include "rompatch/vbt/target.hpp"
#include "rompatch/vbt/warnings.hpp"

namespace dtdgen {
namespace {

// Linux: struct oem_mode.
constexpr std::uint8_t kInVbiosAndDriver = 0x03;
constexpr std::uint8_t kInGop = 0x04;
constexpr int kFirstGopModeVersion = 207;
constexpr std::uint8_t kBuiltInPanel = 0x08;  // in the display masks
constexpr std::uint8_t kAllDepths = 0x07;

// Which of the VBT's structures a patch writes.
struct Selection {
  std::size_t slot = 0;
  bool has_dtd = false;
  bool has_generic = false;
  std::optional<std::size_t> oem_mode;
  PatchOptions options;
  std::vector<std::pair<PanelLink, Settings>> settings = {};
};

std::vector<NamedFields> describe(const ParsedVbt& vbt, const Selection& selection) {
  std::vector<NamedFields> groups;
  if (vbt.panels.slots.empty()) return groups;
  const Slot& slot = vbt.panels.slots[selection.slot];
  const std::string name = slot_name(slot.index) + (slot.index == vbt.panels.slot_type ? ", active" : "");
  if (selection.has_dtd) groups.push_back({"Block 42, " + name, fields_of(slot)});
  if (selection.has_generic) groups.push_back({"Block 58, " + name, fields_of(slot.generic.value())});
  if (selection.oem_mode) {
    const OemMode& mode = vbt.panels.oem_modes.at(*selection.oem_mode);
    groups.push_back({fmt::format("Block 20, OEM mode {} (VESA {:#x}-{:#x})", mode.index, mode.first_vesa_number(),
                                  mode.first_vesa_number() + 2),
                      fields_of(mode)});
  }
  NamedFields settings{"Settings", {}};
  if (selection.options.ignore_edid)
    settings.fields.push_back({"prefer the panel's EDID", vbt.panels.prefers_edid ? "yes" : "no"});
  if (selection.options.set_channels) settings.fields.push_back({"LVDS channels", name_of(slot.channels)});
  if (selection.options.fix_bdb_size) settings.fields.push_back({"BDB size", std::to_string(vbt.header.bdb_size)});
  if (selection.options.clear_forced_mode)
    settings.fields.push_back({"forced mode", vbt.panels.forced_mode ? name_of(*vbt.panels.forced_mode) : "none"});
  if (!settings.fields.empty()) groups.push_back(settings);
  return groups;
}

// What a file holds of the settings that the patch writes.
void add_found_settings(ByteView file, const ParsedVbt& vbt, const Selection& selection,
                        std::vector<NamedFields>& groups) {
  for (const auto& [link, written] : selection.settings) {
    Settings found = read_settings(file, vbt.header, vbt.panels.slots.at(selection.slot), link);
    for (const SettingRow& row : setting_rows()) {
      if (!written.value(row.setting)) found[row.setting] = {};
    }
    groups.push_back({{}, fields_of(found)});
  }
}

Bytes resolution_bytes(Resolution resolution) {
  Bytes bytes(4);
  write_uint(bytes, 0, 2, resolution.width);
  write_uint(bytes, 2, 2, resolution.height);
  return bytes;
}

// An entry of that size already, so that a second patch takes no second one; else the one to be replaced, else the
// first that is free.
std::size_t choose_oem_entry(const Image& image, const VbtPanels& panels, Resolution size,
                             std::optional<int> replaced) {
  const std::vector<OemMode>& modes = panels.oem_modes;
  auto entry = std::find_if(modes.begin(), modes.end(),
                            [&](const OemMode& mode) { return mode.flags != 0 && mode.resolution == size; });
  if (entry == modes.end() && replaced) entry = std::ranges::find(modes, *replaced, &OemMode::first_vesa_number);
  if (entry == modes.end())
    entry = std::find_if(modes.begin(), modes.end(), [](const OemMode& mode) { return mode.flags == 0; });
  if (entry == modes.end()) {
    refuse("no-room", {image.file},
           modes.empty() ? "the VBT has no table of OEM modes (block 20)"
                         : fmt::format("all {} OEM modes of block 20 are in use", modes.size()),
           "leave out --add-mode and --portrait-boot, which need one");
  }
  return static_cast<std::size_t>(entry - modes.begin());
}

void write_oem_mode(const Image& image, const Panel& panel, const Dtd& dtd, int bdb_version, OemMode& mode,
                    Plan& plan) {
  mode.flags = kInVbiosAndDriver | (bdb_version >= kFirstGopModeVersion ? kInGop : 0);
  mode.resolution = {panel.native.horizontal.active, panel.native.vertical.active};
  mode.dtd = as_dtd(panel.native, panel.sheet.size_mm.value_or(SizeMm{}));
  const double hz = std::round(refresh_hz(panel.native));
  if (hz > 255) {
    refuse("no-room", panel.sheet.place_of_clock(),
           fmt::format("the refresh is {} Hz; an OEM mode holds at most 255", hz),
           "leave out --add-mode and --portrait-boot, which need one");
  }
  mode.refresh_hz = static_cast<int>(hz);

  Bytes entry = {mode.flags, kBuiltInPanel, 0, 0, 0, 0, kAllDepths, static_cast<std::uint8_t>(mode.refresh_hz)};
  write_uint(entry, 2, 2, mode.resolution.width);
  write_uint(entry, 4, 2, mode.resolution.height);
  entry.resize(mode.size >= 28 ? 28 : 26);
  std::copy(dtd.begin(), dtd.end(), &entry[8]);
  if (entry.size() == 28) write_uint(entry, 26, 2, kBuiltInPanel);  // from BDB 217 on, the display mask stands here
  add_edit(plan.edits, image.bytes, mode.offset, entry, fmt::format("OEM mode {}", mode.index));
  plan.added_mode = mode.first_vesa_number();
}

void write_switches(const Image& image, const PatchOptions& options, ParsedVbt& vbt, Plan& plan) {
  if (options.ignore_edid) {
    const auto clear = [&](std::size_t at, const char* meaning) {
      add_edit(plan.edits, image.bytes, at, uint_bytes(1, read_u8(image.bytes, at) & ~kPreferEdidBit), meaning);
    };
    clear(vbt.panels.options_offset, "EDID preference");
    if (vbt.panels.vbios_options) clear(vbt.panels.vbios_options->options_offset, "EDID preference of the VBIOS");
    vbt.panels.prefers_edid = !vbt.panels.has_edid_switch;
  }
  if (options.clear_forced_mode && vbt.panels.forced_mode) {
    add_edit(plan.edits, image.bytes, vbt.header.block(kFixedModeBlock)->offset, Bytes(kFixedModeSize), "forced mode");
    vbt.panels.forced_mode.reset();
  }
  if (options.fix_bdb_size && vbt.header.blocks.back().is_cut_short) {
    const auto size = static_cast<std::int64_t>(++vbt.header.bdb_size);
    add_edit(plan.edits, image.bytes, vbt.header.bdb_offset + kBdbSizeAt, uint_bytes(2, size), "BDB size");
  }
}

void write_channels(const Image& image, const Panel& panel, Slot& slot, Plan& plan) {
  const int count = lvds_channels(panel.sheet.interface);
  SlotChannels& channels = slot.channels;
  if (count == 0) {
    refuse("option-not-applicable", panel.sheet.place(panel.sheet.interface_at),
           "--set-channels needs 'interface: lvds' or 'interface: lvds-dual' in the panel file");
  }
  if (channels.in_register == 0 && !channels.in_options) {
    refuse("option-not-applicable", {image.file}, "the slot has no setting for LVDS channels",
           "leave --set-channels out");
  }
  const auto set_bits = [&](BitField bits, int number, std::string_view place) {
    add_bits_edit(plan.edits, image.bytes, bits, static_cast<std::uint32_t>(number),
                  fmt::format("slot {} LVDS channels, {}", slot.index, place));
  };
  if (channels.in_register != 0) {
    // Power for the second channel's clock and data.
    set_bits({channels.register_offset, 2, 4}, count == 2 ? 0xf : 0, "register value");
    channels.in_register = count;
  }
  if (channels.in_options) {
    set_bits({channels.options_offset, 2 * (slot.index % 4), 2}, count, "block 40");
    channels.in_options = count;
  }
}

// The hint that the slot's resolution will carry. A stock ROM gets one only on request, because it has a price.
std::optional<CentrePan> stock_hint(const Image& image, const VbtTarget& target, const Panel& panel,
                                    const PatchOptions& options, Findings& findings) {
  if (options.native_only || !panel.centre_pan) return std::nullopt;
  if (!panel.centre_pan_is_asked) {
    if (target.can_centre_pan()) {
      findings.note(
          "no-centre-pan", {image.file},
          fmt::format(
              "only the native timing is written, so the ROM will refuse mode {} if that is wider than the panel",
              name_of(panel.centre_pan->mode)),
          "--mode auto, or centre_pan in the panel file, makes this ROM centre-pan it; --portrait-boot also adds the "
          "lock");
    }
    return std::nullopt;
  }
  if (!target.can_centre_pan()) {
    refuse("hint-not-supported", {image.file},
           fmt::format(
               "a centre-pan hint was asked for, but a stock {} VBT cannot carry one: only IEGD tables and the Gen3 "
               "and Gen4 ROMs (915GM to GM45) can",
               target.vbt.header.platform),
           "--portrait-boot adds code to a stock ROM that centres the mode; --native-only, in place of any --mode, "
           "writes the native timing alone");
  }
  warn_of_stock_centre_pan(image, target, panel, options, findings);
  return panel.centre_pan;
}

}  // namespace

std::optional<Plan> VbtTarget::plan(const Panel& panel, const PatchOptions& options, Findings& findings) const {
  ParsedVbt wanted = vbt;
  const SizeMm size = panel.sheet.size_mm.value_or(SizeMm{});
  Selection selection{.slot = static_cast<std::size_t>(choose_slot(wanted.panels, options.slot, image.file).index),
                      .options = options};
  Slot& slot = wanted.panels.slots[selection.slot];
  Plan plan{.end = offset + wanted.header.size,
            .slot = slot.index,
            .is_other_slot = slot.index != vbt.panels.slot_type,
            .hint = stock_hint(image, *this, panel, options, findings),
            .sums = {{"VBT", offset, vbt.header.size}}};
  if (plan.hint) {
    plan.terms = {
        {"price", "larger modes and a portrait OEM mode are refused; an OS driver sees the mode's size as the slot's"},
        {"lock", "a stock ROM has no lock, so a later mode set replaces the splash; --portrait-boot adds one"}};
  }

  selection.has_generic = slot.generic.has_value();
  selection.has_dtd = !selection.has_generic || plan.hint || dtd_misfits(panel.native, size).empty();
  if (options.add_mode && !selection.has_dtd) {
    report_misfits("dtd-field-range", Severity::error, dtd_misfits(panel.native, size), panel.sheet,
                   "an OEM mode is a DTD; without --add-mode the timing goes into block 58", findings);
    return std::nullopt;
  }
  if (selection.has_dtd && !check_dtd(panel.sheet, panel.native, Severity::error, findings)) return std::nullopt;
  if (!selection.has_dtd) {
    const std::vector<Misfit> misfits = generic_dtd_misfits(panel.native);
    report_misfits("record-field-range", Severity::error, misfits, panel.sheet, "", findings);
    if (!misfits.empty()) return std::nullopt;
    warn_of_block_58_only(wanted, panel, options, findings);
  }
  check_vbt(wanted.header, image.file, findings);
  warn_of_table(image, wanted, slot, panel, options, findings);
  warn_of_dsi_commands(image, wanted.panels, slot, findings);

  if (selection.has_dtd) {
    const Resolution native = {panel.native.horizontal.active, panel.native.vertical.active};
    const Dtd dtd = encode_dtd(panel.native, size);
    set_timing(slot, plan.hint ? Resolution{plan.hint->mode.width, plan.hint->mode.height} : native, panel.native,
               size);
    add_edit(plan.edits, image.bytes, slot.resolution_offset, resolution_bytes(slot.resolution),
             fmt::format("slot {} resolution", slot.index));
    add_edit(plan.edits, image.bytes, slot.dtd_offset, dtd, fmt::format("slot {} DTD", slot.index));
    if (const auto& syncs = slot.register_syncs) {
      add_bits_edit(plan.edits, image.bytes, syncs->bits, syncs->negative,
                    fmt::format("slot {} sync polarities, register value", slot.index));
    }
    if (options.add_mode) {
      selection.oem_mode = choose_oem_entry(image, wanted.panels, native, options.replaced_mode);
      write_oem_mode(image, panel, dtd, wanted.header.bdb_version, wanted.panels.oem_modes[*selection.oem_mode], plan);
    }
  }
  if (selection.has_generic) {
    slot.generic = {panel.native, size};
    add_edit(plan.edits, image.bytes, slot.generic_offset,
             encode_generic_dtd(*slot.generic, slice(image.bytes, slot.generic_offset, kGenericDtdSize)),
             fmt::format("slot {} in block 58", slot.index));
  }
  if (options.set_channels) write_channels(image, panel, slot, plan);
  write_switches(image, options, wanted, plan);
  if (options.panel_on) {
    plan_panel_on(image, vbt, slot.resolution, plan.edits);
  } else {
    warn_of_boot_obstacles(image, vbt, slot.resolution, findings);
  }
  std::vector<NamedFields> settings;
  for (const SlotSettings& fitted : fit_settings(*this, vbt.panels.slots[selection.slot], panel, findings)) {
    if (fields_of(fitted.held).empty()) continue;
    if (!write_settings(fitted, panel, plan.edits, findings)) return std::nullopt;
    warn_of_readers(fitted, panel, findings);
    warn_of_shared_settings(fitted, findings);
    settings.push_back({fitted.title(), fields_of(fitted.held)});
    selection.settings.emplace_back(fitted.link, fitted.held);
  }
  add_checksum(plan.edits, image.bytes, offset, wanted.header.size, offset + kVbtChecksumAt, "VBT checksum");

  plan.intended = describe(wanted, selection);
  plan.intended.insert(plan.intended.end(), settings.begin(), settings.end());
  plan.read = [selection, at = offset](ByteView file) {
    const Vbt header = parse_vbt(file, at);
    const ParsedVbt found{header, parse_vbt_panels(file, header)};
    std::vector<NamedFields> groups = describe(found, selection);
    if (!found.panels.slots.empty()) add_found_settings(file, found, selection, groups);
    return groups;
  };
  return plan;
}

}  // namespace dtdgen
