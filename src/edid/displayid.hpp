// DisplayID as an EDID extension block, both ways. Its 20-byte timing has 16-bit fields, so it holds what a DTD cannot.
#pragma once

#include <span>
#include <vector>

#include "edid/displayid_section.hpp"
#include "edid/edid_timing.hpp"
#include "support/bytes.hpp"
#include "support/finding.hpp"
#include "timing/datasheet.hpp"

namespace dtdgen {

struct DisplayIdContent {
  std::vector<EdidTiming> timings;
  SizeMm size;
};

// Adds the image size and the Type I (version 1) and Type VII (version 2) timings of the 128-byte block that stands
// at `start` of an EDID. Warns of damage, and of the rare Type II and Type VI timings, which are not read.
void read_displayid(ByteView block, std::size_t start, DisplayIdContent& content, const Place& place,
                    Findings& findings);

// Every value that a timing of this kind cannot hold.
std::vector<Misfit> displayid_misfits(const Timing& timing, TimingKind kind);
// Reports those as errors. True if there is none.
bool check_displayid(const Datasheet& sheet, const Timing& timing, TimingKind kind, Findings& findings);

// The functions below write. They leave the block's two checksums to the caller.

// A DisplayID 1.3 block without a timing. Of `sheet` it takes the size, the interface, the depth and the identity.
Bytes new_displayid(const Datasheet& sheet, const Timing& native);
// An empty block that continues the DisplayID whose first block is `first`, and is counted there.
Bytes continue_displayid(std::span<std::uint8_t> first);

// The kind of timing that the block's version has.
TimingKind displayid_timing_kind(ByteView block);
bool has_room_for_timing(ByteView block);
// For a block that has room.
void add_displayid_timing(std::span<std::uint8_t> block, const Timing& timing, bool is_preferred);

// These two change a timing that read_displayid() found in `edid`.
void replace_displayid_timing(Bytes& edid, const EdidTiming& old, const Timing& timing);
void clear_preferred_flag(Bytes& edid, const EdidTiming& timing);

// Each changes the block's display parameters, and returns false if it has none.
bool set_displayid_size(std::span<std::uint8_t> block, SizeMm size);
bool set_displayid_native_format(std::span<std::uint8_t> block, const Timing& native);

}  // namespace dtdgen
