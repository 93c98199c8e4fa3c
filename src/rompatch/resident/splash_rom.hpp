// The option ROM of `splash --option-rom`: the code of splash_rom.asm, and a logo.
#pragma once

#include <optional>
#include <string>

#include "rompatch/option_rom.hpp"
#include "rompatch/resident/stored_logo.hpp"

namespace dtdgen {

// The bytes that a packed logo may take in a ROM of 64 KiB.
std::size_t room_in_splash_rom();

// As short as it can be. The logo must fit the room and the panel.
Bytes make_splash_rom(const PackedLogo& logo, Resolution panel);

// Empty for any other ROM.
std::optional<StoredLogo> logo_of_splash_rom(ByteView file, const OptionRom& rom);

struct SplashRom {
  std::string file;
  Bytes bytes;
  StoredLogo logo;
};

// Refuses a file that is no such ROM, and one that a system BIOS would not run.
SplashRom read_splash_rom(ByteView bytes, const std::string& file);

}  // namespace dtdgen
