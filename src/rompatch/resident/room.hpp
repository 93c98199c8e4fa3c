// Whether a ROM can take the resident code, and how much room it has for it. Nothing is run, so all of this is cheap
// enough to ask before a help line advises --portrait-boot or --add-mode.
#pragma once

#include <cstddef>

#include "rompatch/target.hpp"

namespace dtdgen {

// The ROM's last table may end in zeros, so this many stay between it and the code.
constexpr std::size_t kLeastGap = 4;
constexpr std::size_t kLongestHostRom = 0x10000;  // what near jumps reach
constexpr std::size_t kLeastLogoRoom = 256;       // in less, no logo of a useful size fits

// The ROM as it was before any code was added. It must be whole.
Bytes stock_bytes(const Image& image, const OptionRom& rom);

// The zeros at the end of the stock ROM, before its checksum.
std::size_t free_tail(const Image& image, const OptionRom& rom);

// What drawing a logo takes of that, beside the packed logo itself.
std::size_t splash_overhead();

// The bytes that a packed logo may take beside the code; 0 where not even the code fits.
std::size_t room_for_logo(const Image& image, const OptionRom& rom);

// Whether the ROM has a VBT with an OEM mode to spare, and a chip that the emulator can run. The option ROM of
// `splash --option-rom` needs no more than that.
bool takes_added_mode(const Image& image, const OptionRom& rom);

// Whether it also has the stock entry points, and the room. False for a target that lies in no ROM.
bool takes_portrait_boot(const Image& image, const OptionRom& rom);
bool takes_portrait_boot(const Target& target);

}  // namespace dtdgen
