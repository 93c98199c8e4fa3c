// Puts the panel's timing into an EDID, in place of one of its timings or beside them.
#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "edid/blocks.hpp"
#include "edid/displayid.hpp"
#include "edid/edid_writer.hpp"
#include "edid/edit/draft.hpp"
#include "edid/stand_in.hpp"

namespace dtdgen {
namespace {

using namespace edid_layout;

bool fits_dtd(const Timing& timing) {
  return dtd_misfits(held_as(TimingKind::dtd, timing)).empty();
}

bool is_plain(const EdidTiming& entry) {
  return !entry.is_interlaced && !entry.has_borders();
}

void record_timing(Draft& draft, const EdidTiming& old, const Timing& timing) {
  const auto record = [&](std::string_view what, std::string from, std::string to) {
    draft.record(fmt::format("{}, {}", old.origin, what), std::move(from), std::move(to));
  };
  const auto clock_text = [](const Timing& each) {
    return fmt::format("{} ({:.3f} Hz)", mhz_text(each.pixel_clock_khz), refresh_hz(each));
  };
  if (old.timing.pixel_clock_khz != timing.pixel_clock_khz) {
    record("pixel clock", clock_text(old.timing), clock_text(timing));
  }
  for (const Direction direction : kDirections) {
    for (const AxisPart part : {AxisPart::active, AxisPart::front_porch, AxisPart::sync, AxisPart::back_porch}) {
      const Field field{direction, part};
      record(name_of(field), std::to_string(value_of(old.timing, field)), std::to_string(value_of(timing, field)));
    }
    record(fmt::format("{} polarity", name_of(direction)),
           std::string(name_of(axis_in(old.timing, direction).polarity)),
           std::string(name_of(axis_in(timing, direction).polarity)));
  }
  if (old.is_interlaced) record("scan", "interlaced", "progressive");
  if (old.has_borders())
    record("borders", fmt::format("{} and {}", old.horizontal_border, old.vertical_border), "none");
}

void replace_dtd(Draft& draft, const EdidTiming& old, const Timing& timing) {
  const std::span<std::uint8_t> dtd = draft.descriptor_at(old.offset);
  set_dtd_timing(dtd, timing);
  record_timing(draft, old, timing);
  const auto now = decode_dtd(dtd);
  if (old.has_composite_sync && now && now->has_separate_sync()) {
    draft.record(old.origin + ", sync", "composite", "separate");
  }
}

// The bit has this meaning from EDID 1.4 on. Before, it must always be set.
void set_first_dtd_native(Draft& draft, bool is_native) {
  if (draft.bytes[kRevision] < 4) return;
  const bool was_native = (draft.bytes[kFeatures] & kFirstDtdIsNative) != 0;
  set_bits(draft.bytes[kFeatures], kFirstDtdIsNative, is_native ? kFirstDtdIsNative : 0);
  draft.record("DTD 1 is native", was_native ? "yes" : "no", is_native ? "yes" : "no");
}

// The size for a new timing or DisplayID block: the preferred timing's, if that is the display's in finer steps.
SizeMm size_for_new_timing(const Edid& edid) {
  if (!edid.preferred || edid.size == SizeMm{}) return edid.size;
  const SizeMm size = edid.timings[*edid.preferred].size;
  const bool is_near = std::abs(size.width - edid.size.width) < 10 && std::abs(size.height - edid.size.height) < 10;
  return is_near ? size : edid.size;
}

// A first DisplayID block, which repeats what the base block says of the display.
Bytes first_displayid(const Edid& edid, const Timing& native) {
  Datasheet display;
  display.edid = edid.identity;
  display.interface = edid.interface;
  display.size_mm = size_for_new_timing(edid);
  display.settings[Setting::colour_depth].typ = edid.colour_depth;
  return new_displayid(display, native);
}

// Appends a block, and returns its offset.
std::size_t append_displayid(Draft& draft, const Timing& timing, bool is_preferred) {
  if (const auto others = extension_offsets(draft.bytes, kDisplayIdTag); !others.empty()) {
    return append_extension(draft, continue_displayid(draft.block_at(others.front())));
  }
  // DisplayID must flag one timing as preferred. If that is not the new one, it repeats the EDID's own.
  const Edid edid = draft.decoded();
  const EdidTiming* own = !is_preferred && edid.preferred ? &edid.timings[*edid.preferred] : nullptr;
  if (own == nullptr || !is_plain(*own) || !displayid_misfits(own->timing, TimingKind::type1).empty()) {
    return append_extension(draft, first_displayid(edid, timing));
  }
  Bytes block = first_displayid(edid, own->timing);
  add_displayid_timing(block, own->timing, true);
  draft.record("DisplayID's preferred timing", "", "a copy of " + own->origin);
  return append_extension(draft, block);
}

// Returns the timing as the block holds it; empty after an error.
std::optional<Timing> add_to_displayid(Draft& draft, const Timing& timing, bool is_preferred) {
  const std::optional<std::size_t> room = displayid_with_room(draft.bytes);
  const std::vector<std::size_t> blocks = extension_offsets(draft.bytes, kDisplayIdTag);
  const TimingKind kind =
      blocks.empty() ? TimingKind::type1 : displayid_timing_kind(draft.block_at(room.value_or(blocks.front())));
  if (!check_displayid(draft.sheet, timing, kind, draft.findings)) return std::nullopt;

  for (const EdidTiming& other : draft.decoded().timings) {
    if (!is_preferred || !other.is_flagged_preferred) continue;
    clear_preferred_flag(draft.bytes, other);
    draft.record(other.origin + ", preferred", "yes", "no");
  }
  const Timing held = held_as(kind, timing);
  const std::size_t start = room ? *room : append_displayid(draft, held, is_preferred);
  add_displayid_timing(draft.block_at(start), held, is_preferred);
  draft.record(fmt::format("block {}, new DisplayID timing", start / kBlockSize), "", summary_of(held));
  return held;
}

[[noreturn]] void refuse_full(const Draft& draft) {
  refuse("edid-no-room", draft.place,
         "the EDID has no free descriptor that can take another timing, and no extension block with room for one",
         draft.decoded().timings.empty()
             ? "without --base, a new EDID is written"
             : "replace a timing with --slot N in place of --add; 'dtdgen inspect' lists the slots");
}

std::vector<Timing> add_timing(Draft& draft, const Timing& timing) {
  const Edid edid = draft.decoded();
  const Timing as_dtd = held_as(TimingKind::dtd, timing);
  if (const auto same = std::ranges::find(edid.timings, as_dtd, &EdidTiming::timing); same != edid.timings.end()) {
    draft.findings.warning("edid-timing-repeated", draft.place,
                           fmt::format("the EDID has this timing already, as {}", same->origin));
  }
  if (fits_dtd(timing)) {
    if (const auto block = add_dtd_to_free_room(draft, encode_dtd(as_dtd, size_for_new_timing(edid)))) {
      draft.record(fmt::format("block {}, new DTD", *block), "", summary_of(as_dtd));
      return {as_dtd};
    }
    if (!displayid_with_room(draft.bytes)) refuse_full(draft);
  }
  const auto held = add_to_displayid(draft, timing, edid.timings.empty());
  if (!held) return {};
  if (!fits_dtd(timing)) {
    warn_of_displayid(draft.sheet, timing, "a source without DisplayID will not see it", draft.findings);
  }
  return {*held};
}

// Writes the stand-in for `timing` over the DTD `old`, and returns it.
Timing write_stand_in(Draft& draft, const EdidTiming& old, const Timing& timing) {
  const bool is_real = fits_dtd(timing);
  const Timing in_dtd = is_real ? held_as(TimingKind::dtd, timing) : stand_in_for(timing);
  if (!is_real) warn_of_stand_in(draft.sheet, timing, draft.findings);
  replace_dtd(draft, old, in_dtd);
  if (old.origin == "DTD 1") set_first_dtd_native(draft, is_real);
  return in_dtd;
}

std::vector<Timing> replace_timing(Draft& draft, const Edid& edid, std::size_t slot, const Timing& timing) {
  const EdidTiming& old = edid.timings.at(slot);
  const bool is_preferred = slot == edid.preferred;
  const Timing held = held_as(old.kind, timing);
  if (old.kind == TimingKind::dtd && fits_dtd(timing)) {
    replace_dtd(draft, old, held);
    return {held};
  }
  if (old.kind == TimingKind::dtd) {
    // The DTD first, as a new block map would move it.
    const Timing stand_in = write_stand_in(draft, old, timing);
    const auto added = add_to_displayid(draft, timing, is_preferred);
    return added ? std::vector{*added, stand_in} : std::vector<Timing>{};
  }
  if (!check_displayid(draft.sheet, timing, old.kind, draft.findings)) return {};
  replace_displayid_timing(draft.bytes, old, held);
  record_timing(draft, old, held);
  if (is_preferred && edid.has_stand_in) return {held, write_stand_in(draft, edid.timings.front(), timing)};
  return {held};
}

void update_native_format(Draft& draft, const Timing& native) {
  for (const std::size_t start : extension_offsets(draft.bytes, kDisplayIdTag)) {
    if (!set_displayid_native_format(draft.block_at(start), native)) continue;
    draft.record("DisplayID, native format", "",
                 fmt::format("{}x{}", native.horizontal.active, native.vertical.active));
  }
}

}  // namespace

std::vector<Timing> edit_timing(Draft& draft, const Timing& timing, const TimingPlace& where) {
  const Edid edid = draft.decoded();
  std::vector<Timing> written;
  if (where.is_added || !edid.preferred) {
    written = add_timing(draft, timing);
  } else {
    const std::size_t slot = where.slot.value_or(*edid.preferred);
    const EdidTiming& old = edid.timings.at(slot);
    if (is_plain(old) && old.timing == held_as(old.kind, timing)) {
      note_rounded_clock(draft.sheet, timing, old.timing, draft.findings);
      return {};
    }
    if (slot == edid.preferred && !has_same_active_size(old.timing, timing)) update_native_format(draft, timing);
    written = replace_timing(draft, edid, slot, timing);
  }
  if (!written.empty()) {
    note_rounded_clock(draft.sheet, timing, written.front(), draft.findings);
    warn_of_nonconformity(draft.sheet, written.back(), written.front(), draft.findings);
  }
  return written;
}

}  // namespace dtdgen
