// The files that hold an EDID's bytes, for a new EDID and for an edited one.
#pragma once

#include <string>

#include "support/bytes.hpp"

namespace dtdgen {

// Each takes the EDID, and the one that the display itself has. Windows knows the display by the ids in that one.
using EdidWrapper = std::string(ByteView edid, ByteView of_display);

// Binary; rows of 16 bytes in hex; a Windows monitor driver with an EDID_OVERRIDE.
EdidWrapper edid_as_binary, edid_as_hex, edid_as_inf;

}  // namespace dtdgen
