// A packed logo as it lies at the end of a ROM: its bytes, the header that splash.inc reads, and the ROM's last byte.
#pragma once

#include <span>
#include <string>

#include "rompatch/resident/boot_logo.hpp"
#include "rompatch/vbt/resolution.hpp"

namespace dtdgen {

constexpr std::size_t kLogoHeaderSize = 20;

struct StoredLogo {
  PackedLogo packed;
  Resolution panel;  // in whose middle it is drawn
  int mode = 0;      // of that size, at 8 bits; 0 where the code looks for it

  [[nodiscard]] std::size_t size() const { return packed.bytes.size() + kLogoHeaderSize; }
};

// The ROM must have the room, and at most 64 KiB.
void store_logo(const StoredLogo& logo, std::span<std::uint8_t> rom);

// For a ROM that has splash.inc's code. Nothing is checked but the bounds: a damaged logo does not unpack.
StoredLogo read_stored_logo(ByteView rom);

// "480x160, 16 colours"
std::string name_of(const PackedLogo& logo);

}  // namespace dtdgen
