// The code that --portrait-boot adds to a ROM, as `inspect` and `patch` report it.
#pragma once

#include <string>

#include "cli/reports/json.hpp"
#include "rompatch/option_rom.hpp"

namespace dtdgen {

// Empty and null for a ROM without it.
std::string resident_text(ByteView file, const OptionRom& rom);
Json resident_json(ByteView file, const OptionRom& rom);

}  // namespace dtdgen
