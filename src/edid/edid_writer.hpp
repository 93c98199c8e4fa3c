// Writing an EDID 1.4 for one timing. docs/formats.md lists what goes into it.
#pragma once

#include "support/bytes.hpp"
#include "support/finding.hpp"
#include "timing/datasheet.hpp"

namespace dtdgen {

// 128 bytes, or 256 where the timing does not fit a DTD and goes into a DisplayID block. Says what was rounded or
// left out, and warns where the result cannot conform. Empty, after an error, where neither kind holds the timing.
Bytes encode_edid(const Datasheet& given, const Timing& timing, Findings& findings);

}  // namespace dtdgen
