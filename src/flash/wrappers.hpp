// What may stand around a firmware: a capsule header (UEFI Specification, "UpdateCapsule", and the vendors' variants as
// UEFITool knows them) and Intel's flash descriptor.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "flash/module.hpp"

namespace dtdgen::flash {

// If the content of `outer` is wrapped, returns what is inside and adds the wrapper's name to `names`.
std::optional<Module> unwrap(Module& outer, std::vector<std::string>& names);

}  // namespace dtdgen::flash
