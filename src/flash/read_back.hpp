// The check before a repacked image is handed out.
#pragma once

#include "flash/change.hpp"
#include "flash/tree.hpp"

namespace dtdgen::flash {

// Refuses unless `after` is `before` with the changes: every changed module holds what was planned, and every other
// module and byte is what and where it was.
void check_read_back(const Tree& before, std::span<const Change> changes, const Tree& after);

}  // namespace dtdgen::flash
