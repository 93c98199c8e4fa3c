// What may stand around a firmware: a capsule header (UEFI Specification, "UpdateCapsule", and the vendors' variants as
// UEFITool knows them) and Intel's flash descriptor.
#pragma once

#include <optional>

#include "flash/tree.hpp"

namespace dtdgen::flash {

// If the content of `outer` is wrapped, returns what is inside and notes the wrapper in the tree.
std::optional<Module> unwrap(Module& outer, Tree& tree);

}  // namespace dtdgen::flash
