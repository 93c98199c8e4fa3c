// Reading a user's image: PNG, BMP or JPEG, told apart by content.
#pragma once

#include <string>
#include <string_view>

#include "picture/bitmap.hpp"
#include "support/bytes.hpp"
#include "support/files.hpp"
#include "support/finding.hpp"

namespace dtdgen {

constexpr SizeLimit kLogoFileLimit = {64 * kMiB, "a logo"};

struct Logo {
  std::string file;
  std::string_view format;  // "PNG", "BMP" or "JPEG"
  Bitmap image;             // upright, and over black where it was transparent
};

// Refuses another format, a damaged or truncated file and, before decoding it, an image past the limits of bitmap.hpp.
Logo read_logo(ByteView bytes, const std::string& file, Findings& findings);

}  // namespace dtdgen
