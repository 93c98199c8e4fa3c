// The logo that a ROM draws by itself, and its packed form, which splash.inc unpacks.
//
// The packed form is the palette, three bytes a colour, and then a stream of bits, from the highest of each byte down.
// The stream goes through the pixels row by row, and repeats three numbers until all are given:
//   how many pixels are those of the row above (above the first row lies black),
//   a colour,
//   how many pixels have that colour, less one.
// A number n is an Exp-Golomb code. Each bit of n + 1 below its leading 1 follows a 1, and a 0 ends them. The lowest
// `colour_bits` bits of a colour are left out of that, and follow as they are.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "support/bytes.hpp"

namespace dtdgen {

// Drivers load the DAC's first 64 entries by port, which no lock can stop. A logo keeps to those after them.
constexpr std::size_t kFirstLogoEntry = 64;
constexpr std::size_t kMostLogoColours = 256 - kFirstLogoEntry;

using DacColour = std::array<std::uint8_t, 3>;  // red, green and blue, of 6 bits each

struct BootLogo {
  int width = 0;
  int height = 0;
  std::vector<DacColour> palette;    // with black, if a pixel has it
  std::vector<std::uint8_t> pixels;  // indices of the palette, row by row from the top
};

struct PackedLogo {
  int width = 0;
  int height = 0;
  int colours = 0;
  int colour_bits = 0;
  Bytes bytes;
};

// The palette is put in the order that packs best, and loses the colours that no pixel has.
PackedLogo pack_logo(const BootLogo& logo);

// Empty if the bytes end too soon or name a colour that the palette lacks. Bytes may follow the last pixel's.
std::optional<BootLogo> unpack_logo(const PackedLogo& packed);

// Whether both have the same colour in each pixel.
bool looks_the_same(const BootLogo& one, const BootLogo& other);

}  // namespace dtdgen
