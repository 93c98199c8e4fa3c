// DisplayID as an EDID extension block, both ways. Its 20-byte timing has 16-bit fields, so it holds what a DTD cannot.
#pragma once

#include <vector>

#include "edid/edid_timing.hpp"
#include "support/bytes.hpp"
#include "support/finding.hpp"
#include "timing/datasheet.hpp"

namespace dtdgen {

struct DisplayIdContent {
  std::vector<EdidTiming> timings;
  SizeMm size;
};

// Adds the image size and the Type I (version 1) and Type VII (version 2) timings of one 128-byte block.
// Warns of damage, and of the rare Type II and Type VI timings, which are not read.
void read_displayid(ByteView block, DisplayIdContent& content, const Place& place, Findings& findings);

// Every figure that a Type I timing cannot hold.
std::vector<Misfit> displayid_misfits(const Timing& timing);

// A DisplayID 1.3 block with `timing` as its one, preferred timing; the EDID checksum in its last byte is left 0.
// The clock is rounded as a DTD's is. Of `sheet` it takes the size, the interface, the depth and the identity.
Bytes encode_displayid(const Datasheet& sheet, const Timing& timing);

}  // namespace dtdgen
