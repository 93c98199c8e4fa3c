// The structures of a VBT field by field, as reports and comparisons show them.
#pragma once

#include <vector>

#include "rompatch/vbt/panels.hpp"
#include "timing/field.hpp"

namespace dtdgen {

// Block 42: the resolution, then the DTD, if there is one.
std::vector<NamedValue> fields_of(Resolution resolution, const std::optional<DecodedDtd>& dtd);
// The same for a slot, with the register value's polarities where they count.
std::vector<NamedValue> fields_of(const Slot& slot);
std::vector<NamedValue> fields_of(const GenericDtd& dtd);
std::vector<NamedValue> fields_of(const OemMode& mode);

// Makes block 42's part of `slot` hold that timing.
void set_timing(Slot& slot, Resolution resolution, const Timing& timing, SizeMm size);

// A panel's timing as a DTD holds it: with the clock rounded, and without borders or interlace.
DecodedDtd as_dtd(const Timing& timing, SizeMm size);

}  // namespace dtdgen
