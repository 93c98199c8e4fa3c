// EDIDs inside other text, found by their header: the hex digits of ioreg or JSON, the base64 of a property list, and
// the decimal numbers that PowerShell prints.
#pragma once

#include <string_view>
#include <vector>

#include "formats/scan/hex_dump.hpp"

namespace dtdgen {

std::vector<HexRun> embedded_edids(std::string_view text);

}  // namespace dtdgen
