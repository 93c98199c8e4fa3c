// The stb library. stb.cpp compiles it from its headers instead of linking the system's build, so that it holds only
// the three formats, never aborts on an assertion, and takes no more memory than an image's size calls for.
#pragma once

#include <optional>
#include <string>

#include "picture/bitmap.hpp"
#include "support/bytes.hpp"

namespace dtdgen {

// Decodes a file that inspect_png(), inspect_bmp() or inspect_jpeg() has passed and found to be of this size, and
// lays it over black. On failure `reason` has stb's words.
std::optional<Bitmap> decode_with_stb(ByteView bytes, int width, int height, std::string& reason);

// A PNG file of 24 bits a pixel.
Bytes encode_png(const Bitmap& image);

}  // namespace dtdgen
