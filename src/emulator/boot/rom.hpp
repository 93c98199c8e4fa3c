// Picks the video ROM out of a file, and the chip to run it on.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "rompatch/chip.hpp"
#include "rompatch/resident/code.hpp"
#include "support/bytes.hpp"
#include "support/finding.hpp"
#include "timing/centre_pan.hpp"

namespace dtdgen {
struct ParsedVbt;
}

namespace dtdgen::emulator {

// A bit of the VBT. A ROM rewrites these during POST, so they are read from memory afterwards, as a driver does.
struct RomFlag {
  std::size_t offset = 0;  // from the start of the ROM
  std::uint8_t mask = 0;
};

struct Rom {
  std::string file;
  std::size_t offset = 0;  // in the file
  ByteView bytes;          // a view of the file's
  GraphicsDevice device;
  std::optional<RomFlag> edid_flag = {};  // the panel's EDID is preferred to the ROM's own timing
  std::vector<VesaMode> oem_modes = {};   // those of its VBT that are in use, at each depth
  bool can_move = false;                  // it follows PCI 3.0
  std::optional<ResidentCode> resident = {};
  bool takes_added_mode = false;
  bool takes_portrait_boot = false;
  std::shared_ptr<const ParsedVbt> vbt = {};  // null if it has none
  ByteView image = {};                        // the whole file, from which that counts its offsets
};

// Takes an option ROM, or a flash image with one inside; `at` is any offset within the one that is meant. Refuses a
// file with no x86 video ROM, a truncated ROM, and one for a chip that the emulator has no model of.
Rom load_rom(ByteView bytes, const std::string& file, std::optional<std::size_t> at, Findings& findings);

// Refuses a number that is none of the ROM's OEM modes.
VesaMode find_oem_mode(const Rom& rom, int number);

}  // namespace dtdgen::emulator
