// What is to change in a flash image, and the content that a module has after that.
#pragma once

#include <set>
#include <span>

#include "flash/module.hpp"

namespace dtdgen::flash {

// New bytes for a part of a run (see for_each_run). They may have another length, if they state their own, as a VBT
// does. Longer ones first use up the padding behind the old ones, and shorter ones leave padding.
struct Change {
  const Module* holder = nullptr;
  ByteView old_bytes;
  ByteView new_bytes;
};

// Whether the old bytes are all that their holder has, but for padding after them. Only then may they grow: other data
// may hold a length or an offset that dtdgen does not know of.
bool is_alone(const Change& change);

// The modules that hold a change, and all around them.
std::set<const Module*> changed_modules(std::span<const Change> changes);

// The module's content with the changes of which it is the holder. Its children are as they were.
Bytes changed_content(const Module& module, std::span<const Change> changes);

}  // namespace dtdgen::flash
