// The structure of an image file, checked before stb decodes it. stb draws what it can of a damaged file and reports
// success, and it trusts some lengths that it reads; these checks refuse such files first, naming the offset.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "support/bytes.hpp"

namespace dtdgen {

struct ImageFile {
  ByteView bytes;
  std::string name;
  std::string_view format;  // "PNG"
};

struct ImageLayout {
  int width = 0;
  int height = 0;
  int orientation = 1;   // Exif's
  Bytes rewritten = {};  // if not empty, the same image in a form that stb reads rightly
  Bytes twin = {};       // if not empty, a file that decodes to the same pixels unless this one lacks data
};

ImageLayout inspect_png(const ImageFile& file);
ImageLayout inspect_bmp(const ImageFile& file);
ImageLayout inspect_jpeg(const ImageFile& file);

// What those three share.

[[noreturn]] void refuse_corrupt(const ImageFile& file, const std::string& cause);
[[noreturn]] void refuse_variant(const ImageFile& file, const std::string& variant);
// `size` bytes from `offset`. Refuses the file as truncated, within `what`, if it does not hold them.
ByteView part_of(const ImageFile& file, std::size_t offset, std::size_t size, std::string_view what);
// Refuses an empty image and one past the limits.
ImageLayout layout_of_size(const ImageFile& file, std::int64_t width, std::int64_t height);
std::uint32_t read_big_endian(ByteView bytes, std::size_t offset, std::size_t size);
// The orientation in Exif data that starts with its TIFF header; 1 where it has none that can be read.
int exif_orientation(ByteView tiff);

}  // namespace dtdgen
