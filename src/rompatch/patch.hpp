// Putting a panel into a target: plan the edits, apply them, then parse the result again and compare it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rompatch/edit.hpp"
#include "rompatch/target.hpp"
#include "timing/field.hpp"
#include "timing/panel.hpp"

namespace dtdgen {

struct PatchOptions {
  std::optional<int> slot = {};
  bool native_only = false;
  bool add_mode = false;
  bool ignore_edid = false;
  bool fix_bdb_size = false;
  bool set_channels = false;
};

// One structure of the image, field by field.
struct FieldGroup {
  std::string title;
  std::vector<Comparison> rows;
};

struct Patch {
  std::vector<Edit> edits;
  std::vector<FieldGroup> changes;  // before and after; "after" was read back from the result
  std::optional<int> slot;          // in a VBT
  std::optional<CentrePan> hint;    // the one that went in
  std::optional<int> added_mode;    // the VESA number of the OEM mode, at 8 bits
  Bytes result;
};

// Settles, before the panel is worked out, what a datasheet's centre_pan can mean for this target: nothing with
// --native-only, and in a stock ROM no clock of its own.
void fit_centre_pan(Datasheet& sheet, const Target& target, const PatchOptions& options, Findings& findings);

// Empty after an error in `findings`; it may also refuse.
std::optional<Patch> make_patch(const Image& image, const Target& target, const Panel& panel,
                                const PatchOptions& options, Findings& findings);

}  // namespace dtdgen
