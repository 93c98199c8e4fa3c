// An EDID as datasheets print it: one byte a row, with its address, a description, and its value in hex and often in
// binary and decimal too.
//   56   38   Horizontal active (lower 8 bits)   56   01010110
#pragma once

#include <optional>
#include <string_view>

#include "formats/scan/hex_dump.hpp"

namespace dtdgen {

// The bytes up to the first row that is missing or has no value. Empty where the text has no such table.
std::optional<HexRun> edid_table_in(std::string_view text);

}  // namespace dtdgen
