// VbtTarget::plan(): one slot with its settings, and on request an OEM mode and the table's switches.
#include <fmt/core.h>

#include "rompatch/resident/room.hpp"
#include "rompatch/vbt/boot_settings.hpp"
#include "rompatch/vbt/dsi_checks.hpp"
#include "rompatch/vbt/dsi_plan.hpp"
#include "rompatch/vbt/fields.hpp"
#include "rompatch/vbt/port_move.hpp"
#include "rompatch/vbt/settings.hpp"
#include "rompatch/vbt/shared_settings.hpp"
#include "rompatch/vbt/target.hpp"
#include "rompatch/vbt/warnings.hpp"
#include "rompatch/vbt/written_fields.hpp"

namespace dtdgen {
namespace {

// A plan while it is being made. Each step below adds its edits to `plan`, and makes the same change in `wanted`.
struct VbtDraft {
  const VbtTarget& target;
  const Panel& panel;
  const PatchOptions& options;
  ParsedVbt wanted;  // what the patched table must read back as
  WrittenParts written;
  Plan plan = {};
  std::vector<NamedFields> intended_settings = {};

  [[nodiscard]] ByteView file() const { return target.image.bytes; }
  [[nodiscard]] Slot& slot() { return wanted.panels.slots[written.slot]; }
  [[nodiscard]] SizeMm size_mm() const { return panel.sheet.size_mm.value_or(SizeMm{}); }
};

// For a portrait panel that gets no hint, because none was asked for.
void note_no_centre_pan(const VbtTarget& target, const VesaMode& mode, Findings& findings) {
  std::string help = "--mode auto, or centre_pan in the panel file, makes this ROM centre-pan it";
  if (takes_portrait_boot(target)) help += "; --portrait-boot also adds the lock";
  findings.note(
      "no-centre-pan", {target.image.file},
      fmt::format("only the native timing is written, so the ROM will refuse mode {} if that is wider than the panel",
                  name_of(mode)),
      help);
}

[[noreturn]] void refuse_hint(const VbtTarget& target) {
  std::string help = "--native-only, in place of any --mode, writes the native timing alone";
  if (takes_portrait_boot(target)) help = "--portrait-boot adds code to this ROM that centres the mode; " + help;
  refuse("hint-not-supported", {target.image.file},
         fmt::format("a centre-pan hint was asked for, but a stock {} VBT cannot carry one: only IEGD tables and the "
                     "Gen3 and Gen4 ROMs (915GM to GM45) can",
                     target.vbt.header.platform),
         help);
}

// The hint that the slot's resolution will carry. A stock ROM gets one only on request, because it has drawbacks.
std::optional<CentrePan> stock_hint(const VbtTarget& target, const Panel& panel, const PatchOptions& options,
                                    Findings& findings) {
  if (options.native_only || !panel.centre_pan) return std::nullopt;
  if (!panel.centre_pan_is_asked) {
    if (target.can_centre_pan()) note_no_centre_pan(target, panel.centre_pan->mode, findings);
    return std::nullopt;
  }
  if (!target.can_centre_pan()) refuse_hint(target);
  warn_of_stock_centre_pan(target, panel, options, findings);
  return panel.centre_pan;
}

VbtDraft start_draft(const VbtTarget& target, const Panel& panel, const PatchOptions& options, Findings& findings) {
  const ParsedVbt& vbt = target.vbt;
  const int slot = choose_slot(vbt.panels, options.slot, target.image.file).index;
  VbtDraft draft{target, panel, options, vbt, {.slot = static_cast<std::size_t>(slot), .options = options}};
  draft.plan = {.end = target.offset + vbt.header.size,
                .slot = slot,
                .is_other_slot = slot != vbt.panels.slot_type,
                .hint = stock_hint(target, panel, options, findings),
                .sums = {{"VBT", target.offset, vbt.header.size}}};
  if (draft.plan.hint) {
    std::string lock = "a stock ROM has no lock, so a later mode set replaces the splash";
    if (takes_portrait_boot(target)) lock += "; --portrait-boot adds one";
    draft.plan.terms = {
        {"price", "larger modes and a portrait OEM mode are refused; an OS driver sees the mode's size as the slot's"},
        {"lock", lock}};
  }
  return draft;
}

// The timing goes into block 42 and, where there is one, block 58. One that no DTD holds goes into block 58 alone.
// False after an error for a timing that does not fit.
bool choose_timing_blocks(VbtDraft& draft, Findings& findings) {
  const Panel& panel = draft.panel;
  const std::vector<Misfit> misfits = dtd_misfits(panel.native, draft.size_mm());
  draft.written.has_generic = draft.slot().generic.has_value();
  draft.written.has_dtd = !draft.written.has_generic || draft.plan.hint || misfits.empty();
  if (draft.written.has_dtd && !draft.plan.hint && !draft.options.add_mode &&
      keeps_block_42(draft.target, draft.slot(), panel, findings)) {
    draft.written.has_dtd = false;
    return true;
  }
  if (draft.written.has_dtd) return check_dtd(panel.sheet, panel.native, Severity::error, findings);
  if (draft.options.add_mode) {
    report_misfits("dtd-field-range", Severity::error, misfits, panel.sheet,
                   "an OEM mode is a DTD; without --add-mode the timing goes into block 58", findings);
    return false;
  }
  const std::vector<Misfit> generic_misfits = generic_dtd_misfits(panel.native);
  report_misfits("record-field-range", Severity::error, generic_misfits, panel.sheet, "", findings);
  if (!generic_misfits.empty()) return false;
  warn_of_block_58_only(draft.wanted, panel, draft.options, findings);
  return true;
}

void write_block_42(VbtDraft& draft) {
  const Timing& timing = draft.panel.native;
  const auto& hint = draft.plan.hint;
  std::vector<Edit>& edits = draft.plan.edits;
  Slot& slot = draft.slot();
  set_timing(slot, hint ? Resolution{hint->mode.width, hint->mode.height} : active_size(timing), timing,
             draft.size_mm());

  Bytes resolution(4);
  write_uint(resolution, fp_timing::kXRes, 2, slot.resolution.width);
  write_uint(resolution, fp_timing::kYRes, 2, slot.resolution.height);
  add_edit(edits, draft.file(), slot.resolution_offset, resolution, fmt::format("slot {} resolution", slot.index));
  add_edit(edits, draft.file(), slot.dtd_offset, encode_dtd(timing, draft.size_mm()),
           fmt::format("slot {} DTD", slot.index));
  if (const auto& syncs = slot.register_syncs) {
    add_bits_edit(edits, draft.file(), syncs->bits, syncs->negative,
                  fmt::format("slot {} sync polarities, register value", slot.index));
  }
}

void add_oem_mode(VbtDraft& draft) {
  std::vector<OemMode>& modes = draft.wanted.panels.oem_modes;
  const std::size_t entry =
      choose_oem_entry(modes, active_size(draft.panel.native), draft.options.replaced_mode, draft.target.image.file);
  write_oem_mode(draft.file(), draft.wanted.header.bdb_version, draft.panel, modes[entry], draft.plan.edits);
  draft.written.oem_mode = entry;
  draft.plan.added_mode = modes[entry].first_vesa_number();
}

void write_block_58(VbtDraft& draft) {
  Slot& slot = draft.slot();
  const GenericDtd dtd{draft.panel.native, draft.size_mm()};
  slot.generic = dtd;
  add_edit(draft.plan.edits, draft.file(), slot.generic_offset,
           encode_generic_dtd(dtd, slice(draft.file(), slot.generic_offset, kGenericDtdSize)),
           fmt::format("slot {} in block 58", slot.index));
}

void write_channels(VbtDraft& draft) {
  const Datasheet& sheet = draft.panel.sheet;
  const int count = lvds_channels(sheet.interface);
  const int slot = draft.slot().index;
  SlotChannels& channels = draft.slot().channels;
  if (count == 0) {
    refuse("option-not-applicable", sheet.place(sheet.interface_at),
           "--set-channels needs 'interface: lvds' or 'interface: lvds-dual' in the panel file");
  }
  if (channels.in_register == 0 && !channels.in_options) {
    refuse("option-not-applicable", {draft.target.image.file}, "the slot has no setting for LVDS channels",
           "leave --set-channels out");
  }
  const auto set_bits = [&](BitField bits, int number, std::string_view place) {
    add_bits_edit(draft.plan.edits, draft.file(), bits, static_cast<std::uint32_t>(number),
                  fmt::format("slot {} LVDS channels, {}", slot, place));
  };
  if (channels.in_register != 0) {
    // Power for the second channel's clock and data.
    set_bits({channels.register_offset, 2, 4}, count == 2 ? 0xf : 0, "register value");
    channels.in_register = count;
  }
  if (channels.in_options) {
    set_bits({channels.options_offset, 2 * (slot % 4), 2}, count, "block 40");
    channels.in_options = count;
  }
}

void clear_edid_preference(VbtDraft& draft) {
  VbtPanels& panels = draft.wanted.panels;
  const auto clear = [&](std::size_t at, const char* meaning) {
    add_edit(draft.plan.edits, draft.file(), at, uint_bytes(1, read_u8(draft.file(), at) & ~kPreferEdidBit), meaning);
  };
  clear(panels.options_offset, "EDID preference");
  if (panels.vbios_options) clear(panels.vbios_options->options_offset, "EDID preference of the VBIOS");
  panels.prefers_edid = !panels.has_edid_switch;
}

void clear_forced_mode(VbtDraft& draft) {
  if (!draft.wanted.panels.forced_mode) return;
  const std::size_t at = draft.wanted.header.block(kFixedModeBlock)->offset;
  add_edit(draft.plan.edits, draft.file(), at, Bytes(bdb_fixed_set_mode::kSize), "forced mode");
  draft.wanted.panels.forced_mode.reset();
}

void fix_bdb_size(VbtDraft& draft) {
  Vbt& header = draft.wanted.header;
  if (!header.blocks.back().is_cut_short) return;
  ++header.bdb_size;
  add_edit(draft.plan.edits, draft.file(), header.bdb_offset + kBdbSizeAt,
           uint_bytes(2, static_cast<std::int64_t>(header.bdb_size)), "BDB size");
}

// Removes what would keep the ROM from lighting the panel, or without --panel-on warns of it.
void handle_boot_obstacles(VbtDraft& draft, Findings& findings) {
  const VbtTarget& target = draft.target;
  if (draft.options.panel_on) {
    plan_panel_on(target.image, target.vbt, draft.slot().resolution, draft.plan);
  } else {
    warn_of_boot_obstacles(target.image, target.vbt, draft.slot().resolution, findings);
  }
}

// Colour depth, lanes, backlight and the like. False after an error for a value that does not fit.
bool write_panel_settings(VbtDraft& draft, Findings& findings) {
  const Slot& unpatched = draft.target.vbt.panels.slots[draft.written.slot];
  for (const SlotSettings& fitted : fit_settings(draft.target, unpatched, draft.panel, findings)) {
    if (!write_settings(fitted, draft.panel, draft.plan.edits, findings)) return false;
    if (fitted.link == PanelLink::dsi) {
      if (!write_dsi_commands(fitted, draft.panel, draft.wanted.header, draft.plan.edits, findings)) return false;
      warn_of_dsi_changes(fitted, draft.panel, findings);
    }
    warn_of_readers(fitted, draft.panel, findings);
    warn_of_shared_settings(fitted, findings);
    if (fields_of(fitted.held).empty()) continue;
    draft.intended_settings.push_back({fitted.title(), fields_of(fitted.held), dsi_changes_summary(fitted)});
    draft.written.settings.emplace_back(fitted.link, fitted.held);
  }
  return true;
}

// Adds the VBT's checksum, and what make_patch() needs to check the result.
Plan finish_draft(VbtDraft& draft) {
  Plan plan = std::move(draft.plan);
  const std::size_t offset = draft.target.offset;
  add_checksum(plan.edits, draft.file(), offset, draft.wanted.header.size, offset + kVbtChecksumAt, "VBT checksum");
  plan.intended = written_fields(draft.wanted, draft.written);
  plan.intended.insert(plan.intended.end(), draft.intended_settings.begin(), draft.intended_settings.end());
  plan.read = [offset, written = draft.written](ByteView file) { return read_written_fields(file, offset, written); };
  return plan;
}

// Everything but --port.
std::optional<Plan> plan_slot(const VbtTarget& target, const Panel& panel, const PatchOptions& options,
                              Findings& findings) {
  const Image& image = target.image;
  const ParsedVbt& vbt = target.vbt;
  VbtDraft draft = start_draft(target, panel, options, findings);
  if (!choose_timing_blocks(draft, findings)) return std::nullopt;
  check_vbt(vbt.header, image.file, findings);
  warn_of_table(image, vbt, draft.slot(), panel, options, findings);

  if (draft.written.has_dtd) write_block_42(draft);
  if (options.add_mode) add_oem_mode(draft);
  if (draft.written.has_generic) write_block_58(draft);
  if (options.set_channels) write_channels(draft);
  if (options.ignore_edid) clear_edid_preference(draft);
  if (options.clear_forced_mode) clear_forced_mode(draft);
  if (options.fix_bdb_size) fix_bdb_size(draft);
  handle_boot_obstacles(draft, findings);
  if (!write_panel_settings(draft, findings)) return std::nullopt;
  return finish_draft(draft);
}

// The panel moves first, and the slot is planned on a copy of the image in which it has moved. So the settings, the
// warnings and the checksum are those of the new port.
std::optional<Plan> plan_on_port(const VbtTarget& target, PanelPort port, const Panel& panel,
                                 const PatchOptions& options, Findings& findings) {
  const PortMove move = plan_port_move(target.image, target.vbt, port, findings);
  const Bytes moved_bytes = apply_edits(target.image.bytes, move.edits);
  Image moved_image = target.image;
  moved_image.bytes = moved_bytes;
  const ParsedVbt moved_vbt{target.vbt.header, parse_vbt_panels(moved_bytes, target.vbt.header)};
  std::optional<Plan> plan = plan_slot(VbtTarget(moved_image, moved_vbt), panel, options, findings);
  if (!plan) return std::nullopt;

  plan->edits.insert(plan->edits.begin(), move.edits.begin(), move.edits.end());
  plan->terms.insert(plan->terms.begin(), move.term);
  plan->intended.insert(plan->intended.begin(), move.intended);
  plan->read = [read_slot = std::move(plan->read), offset = target.offset, port](ByteView file) {
    std::vector<NamedFields> groups = read_slot(file);
    groups.insert(groups.begin(), port_fields(file, parse_vbt(file, offset), port));
    return groups;
  };
  return plan;
}

}  // namespace

std::optional<Plan> VbtTarget::plan(const Panel& panel, const PatchOptions& options, Findings& findings) const {
  if (options.port) return plan_on_port(*this, *options.port, panel, options, findings);
  return plan_slot(*this, panel, options, findings);
}

}  // namespace dtdgen
