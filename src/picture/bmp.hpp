// Writing Windows bitmaps in the plain form that a BIOS reads: a 40-byte header, no compression, bottom row first.
// bmp.cpp also holds inspect_bmp() of image_file.hpp.
#pragma once

#include "picture/bitmap.hpp"
#include "picture/palette.hpp"
#include "support/bytes.hpp"

namespace dtdgen {

// 8 bits a pixel. The palette always has 256 entries; those unused are black.
Bytes encode_bmp(const IndexedBitmap& image);
// 24 bits a pixel.
Bytes encode_bmp(const Bitmap& image);

}  // namespace dtdgen
