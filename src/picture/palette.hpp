// From true colour to the colours of an 8-bit mode.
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

struct ColourCount {
  Rgb colour;
  int count = 0;
};

// An image by its different colours, from which palettes of any size are made quickly.
struct ColourCensus {
  int width = 0;
  int height = 0;
  std::vector<ColourCount> colours;   // the first is black, even if no pixel has it
  std::vector<std::uint32_t> pixels;  // indices of those
};

ColourCensus census_of(const Bitmap& image);

// Keeps up to `most_colours` colours exactly, black among them. Of more, it splits the group with the largest squared
// error until there are that many, and gives each pixel the nearest entry. There is no dithering, so flat areas stay
// flat and black black.
IndexedBitmap with_palette(const ColourCensus& census, std::size_t most_colours);
IndexedBitmap with_palette(const Bitmap& image, std::size_t most_colours = kPaletteSize);

// Moves all colours but black up, so that they start at `first_entry`. They must fit.
IndexedBitmap with_colours_from(IndexedBitmap image, std::size_t first_entry);

Bitmap true_colour_of(const IndexedBitmap& image);

}  // namespace dtdgen
