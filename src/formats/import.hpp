// From another tool's file to a Datasheet: find the timings, choose one, and check that a panel file can hold it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "support/bytes.hpp"
#include "timing/candidate.hpp"

namespace dtdgen {

// Every timing of a binary EDID or DTD, or of a text in any of the formats; a text may mix them. Never empty: a file
// without a timing is refused.
std::vector<Candidate> find_timings(ByteView bytes, const std::string& file, Findings& findings);

// The timing at `slot`, counted from 0. Without one: the only timing, or else the only marked one, with a note; where a
// built-in output has timings, only those count. Otherwise the timings are listed as notes and the choice is refused.
Candidate choose_timing(std::vector<Candidate> candidates, std::optional<std::size_t> slot, Findings& findings);

// The candidate's datasheet with its name and source, after the checks that `compute` makes. Empty after an error.
std::optional<Datasheet> import_timing(Candidate candidate, Findings& findings);

// For find_timings(): the timings of a binary EDID or DTD; none for other bytes.
void read_binary_edid(ByteView bytes, Input& input);
void read_binary_dtd(ByteView bytes, Input& input);

}  // namespace dtdgen
