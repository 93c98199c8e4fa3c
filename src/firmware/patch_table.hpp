// The steps of a patch for one panel table: work the panel out for its chip, make the edits, and run the result.
#pragma once

#include <optional>

#include "firmware/patch_request.hpp"
#include "firmware/rom_run.hpp"
#include "rompatch/patch.hpp"

namespace dtdgen {

struct PatchedTable {
  TargetPtr target;
  Panel panel;
  Patch patch;
  std::optional<RomRun> run = {};  // where the request was to verify; a failure is an error in the findings
  VideoParts parts = {};           // of a repack: the identical parts that get this patch
  std::size_t logo_bytes = 0;
};

// Empty where the panel cannot go into the table, after an error in the findings. It may also refuse.
std::optional<PatchedTable> patch_table(const TargetPtr& target, PatchRequest request, Datasheet sheet,
                                        Findings& findings);

// Whether the table lies in a ROM that the emulator takes.
bool can_run(const PatchedTable& table);

}  // namespace dtdgen
