// What the planner for one kind of target gives to make_patch().
#pragma once

#include <functional>

#include "rompatch/patch.hpp"

namespace dtdgen {

struct NamedFields {
  std::string title;
  std::vector<NamedValue> fields;
};

struct Plan {
  std::vector<Edit> edits;  // with the VBT's checksum, but not the ROM's
  std::size_t end = 0;      // of the structure that they lie in
  std::optional<int> slot;
  std::optional<CentrePan> hint;
  std::optional<int> added_mode;
  std::vector<NamedFields> intended;                       // made from the panel, not from the edits
  std::function<std::vector<NamedFields>(ByteView)> read;  // the same fields, parsed from a file
};

// Each is empty after an error in `findings`.
std::optional<Plan> plan_vbt(const Image& image, const Target& target, const Panel& panel, const PatchOptions& options,
                             Findings& findings);
std::optional<Plan> plan_iegd(const Image& image, const Target& target, const Panel& panel, const PatchOptions& options,
                              Findings& findings);

}  // namespace dtdgen
