// From true colour to the 256 colours of an 8-bit mode.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "picture/bitmap.hpp"

namespace dtdgen {

constexpr std::size_t kPaletteSize = 256;

struct IndexedBitmap {
  int width = 0;
  int height = 0;
  std::vector<Rgb> palette;           // entry 0 is black, as cleared video memory and the border show it
  std::vector<std::uint8_t> indices;  // in the order of Bitmap::pixels
  std::size_t colours_found = 0;      // in the original, black included; more than the palette's if some were merged
};

// Keeps up to 255 colours and black exactly. Of more, it splits the group with the largest squared error until there
// are 255, and gives each pixel the nearest entry. There is no dithering, so flat areas stay flat and black black.
IndexedBitmap with_palette(const Bitmap& image);

Bitmap true_colour_of(const IndexedBitmap& image);

}  // namespace dtdgen
