// The logo that a ROM draws by itself, and its packed form, which splash.inc unpacks.
//
// The packed form is the palette, three bytes a colour, and then a stream of bits, from the highest of each byte down.
// The stream goes through the pixels row by row, and repeats three numbers until all pixels are given:
//   how many pixels are those of the row above (above the first row lies black),
//   a colour,
//   how many pixels have that colour, less one.
// A number n is an Exp-Golomb code: each bit of n + 1 below its leading 1 follows a 1, and a 0 ends them. The lowest
// `colour_bits` bits of a colour are left out of that, and follow as they are. Every number is below 65535.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "support/bytes.hpp"

namespace dtdgen {

// Drivers load the first 64 entries of the VGA's palette by port, which no lock can stop. A logo keeps to the others.
constexpr int kFirstLogoEntry = 64;
constexpr int kMostLogoColours = 256 - kFirstLogoEntry;
constexpr int kMostLogoSide = 4096;

using DacColour = std::array<std::uint8_t, 3>;  // red, green and blue, of 6 bits each

struct BootLogo {
  int width = 0;
  int height = 0;
  std::vector<DacColour> palette;    // the first is black, which also fills the panel around the logo
  std::vector<std::uint8_t> pixels;  // indices of the palette, row by row from the top
};

struct PackedLogo {
  int width = 0;
  int height = 0;
  int colours = 0;  // with black
  int colour_bits = 0;
  Bytes bytes;
};

// The palette is put in the order that packs best, and loses the colours that no pixel has, but for black.
PackedLogo pack_logo(const BootLogo& logo);

// Empty if a size is out of range, or the bytes end too soon or name a colour that the palette lacks. Other bytes may
// follow the last pixel's.
std::optional<BootLogo> unpack_logo(const PackedLogo& packed);

// Whether both have the same colour in each pixel.
bool looks_the_same(const BootLogo& one, const BootLogo& other);

}  // namespace dtdgen
