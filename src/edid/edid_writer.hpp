// Writing an EDID 1.4 for one timing. docs/edid.md lists what goes into it.
#pragma once

#include "support/bytes.hpp"
#include "support/finding.hpp"
#include "timing/datasheet.hpp"

namespace dtdgen {

// 128 bytes, or 256 where the timing does not fit a DTD and goes into a DisplayID block. Says what was rounded or
// left out, and warns where the result cannot conform. Empty, after an error, where neither kind holds the timing.
Bytes encode_edid(const Datasheet& given, const Timing& timing, Findings& findings);

// Two of its findings, which an edited EDID gets too. `in_dtd` is the stand-in where there is one, and else `real`.
void warn_of_nonconformity(const Datasheet& sheet, const Timing& in_dtd, const Timing& real, Findings& findings);
void note_rounded_clock(const Datasheet& sheet, const Timing& timing, const Timing& held, Findings& findings);

}  // namespace dtdgen
