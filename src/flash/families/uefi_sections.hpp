// The sections of a UEFI file (Platform Initialization Specification, volume 3). They are 4-byte aligned, and start
// with a u24 length and a u8 type.
#pragma once

#include <vector>

#include "flash/module.hpp"

namespace dtdgen::flash {

constexpr std::string_view kInProgram = "it is built into a program, which may be signed or check itself";

// In the length field of a section, this says that a u32 length follows. No file or section grows as far.
constexpr std::size_t kLargeLength = 0xffffff;

// An `open` for a module whose content is a list of sections.
std::vector<Module> read_sections(Module& holder);

}  // namespace dtdgen::flash
