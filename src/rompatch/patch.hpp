// Putting a panel into a target: plan the edits, apply them, then parse the result again and compare it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rompatch/target.hpp"

namespace dtdgen {

struct Patch {
  Plan plan;                        // its edits now hold the ROM's checksum too
  std::vector<FieldGroup> changes;  // before and after; "after" was read back from the result
  Bytes result;
};

// Settles, before the panel is worked out, what a datasheet can mean for this target and these options. Refuses a
// flag that is for another kind of table.
void fit_datasheet(Datasheet& sheet, const Target& target, const PatchOptions& options, Findings& findings);

// Empty after an error in `findings`; it may also refuse.
std::optional<Patch> make_patch(const Target& target, const Panel& panel, const PatchOptions& options,
                                Findings& findings);

}  // namespace dtdgen
