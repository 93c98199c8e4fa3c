// The code that --portrait-boot adds to a ROM, as `inspect` and `patch` report it.
#pragma once

#include <string>

#include "cli/reports/json.hpp"
#include "rompatch/image.hpp"

namespace dtdgen {

// Empty and null for a ROM without it.
std::string resident_text(ByteView file, const OptionRom& rom);
Json resident_json(ByteView file, const OptionRom& rom);

// The logo that a video ROM or an option ROM draws by itself; null for one that draws none.
Json stored_logo_json(const Image& image, const OptionRom& rom);

}  // namespace dtdgen
