// An EDID while it is being edited, and the steps of edit_edid(). The steps leave the checksums as they are.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "edid/edid.hpp"
#include "edid/edid_layout.hpp"
#include "edid/edit/edit.hpp"

namespace dtdgen {

struct Draft {
  Bytes bytes;
  Place place;  // of the original
  const Datasheet& sheet;
  Findings& findings;
  std::vector<EdidChange> changes = {};

  // What the bytes say now.
  [[nodiscard]] Edid decoded() const {
    Findings reported_already;
    return decode_edid(bytes, place, reported_already);
  }
  std::span<std::uint8_t> block_at(std::size_t at) { return std::span(bytes).subspan(at, edid_layout::kBlockSize); }
  std::span<std::uint8_t> descriptor_at(std::size_t at) { return std::span(bytes).subspan(at, kDtdSize); }
  // Lists a change, if it is one.
  void record(std::string what, std::string from, std::string to) {
    if (from != to) changes.push_back({std::move(what), std::move(from), std::move(to)});
  }
};

// display.cpp: what the EDID says of the display.
void edit_identity(Draft& draft);
void edit_input(Draft& draft);
void edit_size(Draft& draft, const TimingPlace& where);
void edit_name(Draft& draft, const std::string& old_name);

// timings.cpp. Returns the timings that are new in the EDID, as it holds them: none, one, or one and its stand-in.
std::vector<Timing> edit_timing(Draft& draft, const Timing& timing, const TimingPlace& where);

// limits.cpp
void widen_limits(Draft& draft, std::span<const Timing> timings);

// room.cpp: finding and making room.
// The offsets of the base block's display descriptors with this tag.
std::vector<std::size_t> descriptors_tagged(ByteView edid, std::uint8_t tag);
// The offset of its first descriptor that is a dummy or all zeros.
std::optional<std::size_t> free_descriptor(ByteView edid);
// Puts a DTD into the base block or a CTA-861 block. Returns the block's number; empty if neither has room.
std::optional<std::size_t> add_dtd_to_free_room(Draft& draft, const Dtd& dtd);
// The offset of a DisplayID block with room for a timing.
std::optional<std::size_t> displayid_with_room(ByteView edid);
// Puts `block` after the last extension block, and returns its offset.
std::size_t append_extension(Draft& draft, const Bytes& block);

}  // namespace dtdgen
