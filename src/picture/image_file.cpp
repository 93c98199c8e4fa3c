#include "picture/image_file.hpp"

#include <fmt/core.h>

#include "picture/bitmap.hpp"
#include "support/finding.hpp"

namespace dtdgen {

void refuse_corrupt(const ImageFile& file, const std::string& cause) {
  refuse("image-corrupt", {file.name}, fmt::format("the {} is damaged: {}", file.format, cause),
         "copy or export the image again");
}

void refuse_variant(const ImageFile& file, const std::string& variant) {
  refuse("image-format", {file.name}, fmt::format("a {} with {} cannot be read", file.format, variant),
         "save the image as PNG");
}

ByteView part_of(const ImageFile& file, std::size_t offset, std::size_t size, std::string_view what) {
  if (!holds(file.bytes, offset, size)) {
    refuse_corrupt(file, fmt::format("it is truncated, and ends after {} bytes where {} needs {}", file.bytes.size(),
                                     what, offset + size));
  }
  return slice(file.bytes, offset, size);
}

ImageLayout layout_of_size(const ImageFile& file, std::int64_t width, std::int64_t height) {
  if (width <= 0 || height <= 0) refuse_corrupt(file, fmt::format("its size is {}x{} pixels", width, height));
  if (!is_within_image_limits(width, height)) {
    refuse("image-too-large", {file.name},
           fmt::format("the image is {}x{} pixels; the limit is {} on a side and {} million in all", width, height,
                       kMostImageSide, kMostImagePixels / 1'000'000),
           "scale it down first; the largest splash is 1280x1024");
  }
  return {static_cast<int>(width), static_cast<int>(height)};
}

std::uint32_t read_big_endian(ByteView bytes, std::size_t offset, std::size_t size) {
  std::uint32_t value = 0;
  for (const std::uint8_t byte : slice(bytes, offset, size)) value = value << 8 | byte;
  return value;
}

int exif_orientation(ByteView tiff) {
  // TIFF 6.0, section 2: the byte order, 42, and the offset of a directory, which is a count and 12-byte entries.
  constexpr std::uint32_t kOrientationTag = 0x112;
  constexpr std::size_t kEntrySize = 12;
  const bool is_big_endian = has_signature(tiff, 0, "MM");
  if (!holds(tiff, 0, 8) || (!is_big_endian && !has_signature(tiff, 0, "II"))) return 1;
  const auto u16 = [&](std::size_t at) { return is_big_endian ? read_big_endian(tiff, at, 2) : read_u16(tiff, at); };
  const std::size_t directory = is_big_endian ? read_big_endian(tiff, 4, 4) : read_u32(tiff, 4);
  if (!holds(tiff, directory, 2)) return 1;
  for (std::size_t number = 0; number < u16(directory); ++number) {
    const std::size_t entry = directory + 2 + number * kEntrySize;
    if (!holds(tiff, entry, kEntrySize)) break;
    const std::uint32_t value = u16(entry + 8);
    if (u16(entry) == kOrientationTag && value >= 1 && value <= 8) return static_cast<int>(value);
  }
  return 1;
}

}  // namespace dtdgen
