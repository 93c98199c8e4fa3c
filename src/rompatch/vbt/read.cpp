// VbtTarget::read(): the panel of one slot.
#include <fmt/core.h>

#include <algorithm>

#include "edid/edid_timing.hpp"
#include "rompatch/vbt/setting_import.hpp"
#include "rompatch/vbt/target.hpp"

namespace dtdgen {
namespace {

// Block 58 wins over block 42, as it does in Linux. The exception is a block 58 that Linux drops for being cut short
// and that differs only in polarity, as Intel's default entries do.
bool takes_block_58(const Vbt& vbt, const Slot& slot, Candidate& candidate) {
  if (!slot.generic || slot.generic->timing.pixel_clock_khz == 0) return false;
  if (!slot.dtd) return true;
  const Timing& timing = slot.generic->timing;
  std::vector<Comparison> rows =
      compare(fields_of(slot.dtd->timing), fields_of(with_clock(timing, dtd_clock_khz(timing.pixel_clock_khz))));
  std::erase_if(rows, [](const Comparison& row) { return !row.differs(); });
  if (rows.empty()) return true;
  const bool takes_58 =
      !vbt.block(kGenericDtdBlock)->is_cut_short ||
      std::any_of(rows.begin(), rows.end(), [](const Comparison& row) { return !row.name.ends_with("polarity"); });
  candidate.findings.warning("blocks-differ", candidate.place(),
                             fmt::format("the slot's {} is {} in block 42, but {} in block 58; block {} was taken",
                                         rows[0].name, rows[0].left, rows[0].right, takes_58 ? 58 : 42),
                             "'dtdgen inspect' shows both");
  return takes_58;
}

EdidTiming timing_in_slot(const Vbt& vbt, const Slot& slot, Candidate& candidate) {
  if (takes_block_58(vbt, slot, candidate) && slot.generic)
    return {.timing = slot.generic->timing, .size = slot.generic->size};
  if (!slot.dtd) {
    refuse("no-such-timing", candidate.place(), fmt::format("{} is empty", slot_name(slot.index)),
           "'dtdgen inspect' lists the slots; choose another with --slot");
  }
  // A VBT does not use these bits as EDID does.
  EdidTiming entry = edid_timing_of(*slot.dtd, {});
  entry.is_stereo = entry.has_composite_sync = false;
  return entry;
}

// A resolution that differs from the timing's is a centre-pan request only for a portrait panel on a chip that can
// centre-pan. In other slots it is left over from Intel's template.
void read_resolution(const VbtTarget& target, const Slot& slot, const Timing& taken, Candidate& candidate) {
  const Timing& timing = slot.dtd ? slot.dtd->timing : taken;
  const Resolution active = {timing.horizontal.active, timing.vertical.active};
  if (slot.resolution == active || slot.resolution == active_size(taken)) return;
  const auto choice = parse_mode(name_of(slot.resolution));
  if (choice && target.can_centre_pan() && timing.is_portrait() && slot.resolution.height <= active.height) {
    candidate.sheet.centre_pan = CentrePanRequest{.choice = *choice};
  } else {
    warn_dropped(
        candidate, {},
        fmt::format("the slot's resolution of {}, beside a timing of {},", name_of(slot.resolution), name_of(active)));
  }
}

Interface interface_of(PanelLink link, int lvds_channel_count) {
  if (link == PanelLink::edp) return Interface::edp;
  if (link == PanelLink::dsi) return Interface::dsi;
  return lvds_channel_count == 2 ? Interface::lvds_dual : Interface::lvds;
}

void warn_of_use(const VbtPanels& panels, const Slot& slot, const Timing& timing, Candidate& candidate) {
  if (panels.lists_devices && !panels.link_of_slot(slot.index)) {
    candidate.findings.note(
        "slot-may-be-unused", candidate.place(),
        "this VBT lists no built-in panel, so the slot is probably left over from Intel's template");
  } else if (panels.prefers_edid && slot.link != PanelLink::dsi) {
    candidate.findings.note("slot-may-be-unused", candidate.place(),
                            "this VBT prefers the panel's EDID, so the slot may not be the timing that the panel runs",
                            "if the panel has an EDID, import that");
  }
  if (const auto& own = panels.vbios_options; own && slot.index == panels.slot_type && own->slot_type != slot.index) {
    candidate.findings.warning("slot-not-active", candidate.place(), slot_choice_text(*own), "--slot takes that one");
  }
  if (const auto& syncs = slot.register_syncs; syncs && syncs->negative != negative_syncs(timing)) {
    candidate.findings.warning(
        "syncs-differ", candidate.place(),
        fmt::format("the DTD's syncs of {} were taken, but this ROM sends those of the slot's LVDS "
                    "register value, {}",
                    name_of(RegisterSyncs{{}, negative_syncs(timing)}), name_of(*syncs)),
        "check the polarities against the panel's datasheet; 'patch' writes them into both");
  }
}

void read_slot(const VbtTarget& target, const Slot& slot, Candidate& candidate) {
  const EdidTiming entry = timing_in_slot(target.vbt.header, slot, candidate);
  set_edid_timing(candidate, entry);
  warn_of_use(target.vbt.panels, slot, entry.timing, candidate);
  read_resolution(target, slot, entry.timing, candidate);
  if (const auto link = target.vbt.panels.link_of_slot(slot.index))
    candidate.sheet.interface = interface_of(*link, likely_channels(target.vbt.header, slot.channels, entry.timing));
  import_settings(target, slot, entry.timing, candidate);
}

}  // namespace

Candidate VbtTarget::read(std::optional<int> slot, Findings& findings) const {
  const Slot& chosen = choose_slot(vbt.panels, slot, image.file);
  if (!slot) {
    findings.note("timing-chosen", {image.file}, fmt::format("the active {} was taken", slot_name(chosen.index)),
                  fmt::format("--slot N takes another, from 0 to {}", kSlotCount - 1));
  }
  return read_candidate(image.file, fmt::format("slot {} of the {}", chosen.index, name_of(*this)), {},
                        [&](Candidate& candidate) { read_slot(*this, chosen, candidate); });
}

}  // namespace dtdgen
