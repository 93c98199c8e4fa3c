// The jobs that only read a firmware: what is odd about it, which panel it holds, and whether that is a given one.
#pragma once

#include <optional>
#include <vector>

#include "firmware/part_choice.hpp"
#include "timing/candidate.hpp"

namespace dtdgen {

// Checksums, lengths and lists of blocks.
void check_contents(const Image& image, Findings& findings);

// The named parts of a flash image, or else all that have a VBT or a panel table. Each has been checked.
VideoParts inspect_parts(const Firmware& firmware, const PlaceChoice& choice, Findings& findings);

// The panel against the table, or without --part against every copy of it. Differences are not yet findings.
std::vector<FieldGroup> compare_with_panel(const Firmware& firmware, const PlaceChoice& choice, std::optional<int> slot,
                                           const Panel& panel, Findings& findings);

// The image whose table `import` is to read. Empty where the file is no firmware, and no place in it is named.
std::optional<Image> image_to_import(const Firmware& firmware, const PlaceChoice& choice, Findings& findings);

}  // namespace dtdgen
