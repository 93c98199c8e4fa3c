#include "picture/bmp.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "picture/image_file.hpp"

namespace dtdgen {
namespace {

// Offsets in the file: BITMAPFILEHEADER, then BITMAPINFOHEADER or a longer header that starts as it does.
constexpr std::size_t kFileSizeAt = 2;
constexpr std::size_t kPixelOffsetAt = 10;
constexpr std::size_t kHeaderAt = 14;
constexpr std::size_t kWidthAt = 18;
constexpr std::size_t kHeightAt = 22;
constexpr std::size_t kPlanesAt = 26;
constexpr std::size_t kBitsAt = 28;
constexpr std::size_t kCompressionAt = 30;
constexpr std::size_t kPixelSizeAt = 34;
constexpr std::size_t kColoursAt = 46;
constexpr std::size_t kMasksAt = 54;

constexpr std::size_t kInfoHeaderSize = 40;
constexpr std::size_t kAlphaHeaderSize = 56;  // the first that has an alpha mask
constexpr std::size_t kV4HeaderSize = 108;
constexpr std::array<std::size_t, 5> kHeaderSizes = {kInfoHeaderSize, 52, kAlphaHeaderSize, kV4HeaderSize, 124};
constexpr std::array<std::size_t, 6> kDepths = {1, 4, 8, 16, 24, 32};
constexpr std::uint32_t kBitFields = 3;  // BI_BITFIELDS; 1 and 2 are run-length encodings
constexpr std::size_t kPaletteEntrySize = 4;

std::size_t stride_of(int width, std::size_t bits) {
  return (static_cast<std::size_t>(width) * bits + 31) / 32 * 4;
}

void put_field(Bytes& file, std::size_t offset, std::size_t size, std::size_t value) {
  write_uint(file, offset, size, static_cast<std::int64_t>(value));
}

void put_colour(Bytes& file, std::size_t offset, const Rgb& colour) {
  file[offset] = colour.blue;
  file[offset + 1] = colour.green;
  file[offset + 2] = colour.red;
}

// A whole file whose palette and pixels are all zero.
Bytes blank_bmp(int width, int height, std::size_t bits, std::size_t header_size) {
  const std::size_t colours = bits <= 8 ? std::size_t{1} << bits : 0;
  const std::size_t pixels_at = kHeaderAt + header_size + colours * kPaletteEntrySize;
  const std::size_t pixel_size = stride_of(width, bits) * static_cast<std::size_t>(height);
  Bytes file(pixels_at + pixel_size);
  std::copy_n("BM", 2, file.begin());
  put_field(file, kFileSizeAt, 4, file.size());
  put_field(file, kPixelOffsetAt, 4, pixels_at);
  put_field(file, kHeaderAt, 4, header_size);
  write_uint(file, kWidthAt, 4, width);
  write_uint(file, kHeightAt, 4, height);
  put_field(file, kPlanesAt, 2, 1);
  put_field(file, kBitsAt, 2, bits);
  put_field(file, kPixelSizeAt, 4, pixel_size);
  put_field(file, kColoursAt, 4, colours);
  return file;
}

void copy_into(Bytes& file, std::size_t offset, ByteView part) {
  std::copy(part.begin(), part.end(), file.begin() + static_cast<std::ptrdiff_t>(offset));
}

// The palette, after checking that every pixel has an entry in it.
ByteView palette_of(const ImageFile& file, int width, std::size_t bits, ByteView pixels) {
  const std::size_t palette_at = kHeaderAt + read_u32(file.bytes, kHeaderAt);
  const std::size_t room = (read_u32(file.bytes, kPixelOffsetAt) - palette_at) / kPaletteEntrySize;
  const std::size_t colours = std::min(room, std::size_t{1} << bits);
  for (std::size_t row = 0; row < pixels.size(); row += stride_of(width, bits)) {
    for (std::size_t bit = 0; bit < static_cast<std::size_t>(width) * bits; bit += bits) {
      const std::size_t index = (std::size_t{pixels[row + bit / 8]} >> (8 - bits - bit % 8)) & ((1U << bits) - 1);
      if (index < colours) continue;
      refuse_corrupt(file, fmt::format("a pixel has colour {}, but the palette has only {}", index, colours));
    }
  }
  return slice(file.bytes, palette_at, colours * kPaletteEntrySize);
}

}  // namespace

ImageLayout inspect_bmp(const ImageFile& file) {
  const std::size_t header_size = read_u32(part_of(file, kHeaderAt, 4, "the header"), 0);
  if (std::count(kHeaderSizes.begin(), kHeaderSizes.end(), header_size) == 0) {
    refuse_variant(file, fmt::format("a header of {} bytes", header_size));
  }
  const ByteView head = part_of(file, 0, kHeaderAt + header_size, "the header");
  const std::int64_t height = static_cast<std::int32_t>(read_u32(head, kHeightAt));  // negative: top row first
  ImageLayout layout = layout_of_size(file, static_cast<std::int32_t>(read_u32(head, kWidthAt)), std::abs(height));
  const std::size_t bits = read_u16(head, kBitsAt);
  const std::uint32_t compression = read_u32(head, kCompressionAt);
  if (compression != 0 && compression != kBitFields) {
    refuse_variant(file, compression < kBitFields ? "run-length encoding" : fmt::format("compression {}", compression));
  }
  if (std::count(kDepths.begin(), kDepths.end(), bits) == 0) refuse_variant(file, fmt::format("{} bits a pixel", bits));
  std::size_t masks_size = 0;
  if (compression == kBitFields) masks_size = header_size >= kAlphaHeaderSize ? 16 : 12;
  const std::size_t pixels_at = read_u32(head, kPixelOffsetAt);
  if (pixels_at < std::max(head.size(), kMasksAt + masks_size)) {
    refuse_corrupt(file, fmt::format("its pixels start at offset {:#x}, within the header", pixels_at));
  }
  const std::size_t pixel_size = stride_of(layout.width, bits) * static_cast<std::size_t>(layout.height);
  const ByteView pixels = part_of(file, pixels_at, pixel_size, "the pixel data");

  // stb misplaces the masks of some headers and refuses a gap before the pixels, so it always gets a V4 header.
  Bytes& plain = layout.rewritten = blank_bmp(layout.width, layout.height, bits, kV4HeaderSize);
  copy_into(plain, kHeightAt, slice(head, kHeightAt, 4));
  put_field(plain, kCompressionAt, 4, compression);
  copy_into(plain, kMasksAt, slice(file.bytes, kMasksAt, masks_size));
  if (bits <= 8) copy_into(plain, kHeaderAt + kV4HeaderSize, palette_of(file, layout.width, bits, pixels));
  copy_into(plain, plain.size() - pixel_size, pixels);
  return layout;
}

Bytes encode_bmp(const IndexedBitmap& image) {
  Bytes file = blank_bmp(image.width, image.height, 8, kInfoHeaderSize);
  for (std::size_t index = 0; index < image.palette.size(); ++index) {
    put_colour(file, kHeaderAt + kInfoHeaderSize + index * kPaletteEntrySize, image.palette[index]);
  }
  const auto width = static_cast<std::size_t>(image.width);
  for (std::size_t y = 0; y < static_cast<std::size_t>(image.height); ++y) {
    copy_into(file, file.size() - (y + 1) * stride_of(image.width, 8), slice(image.indices, y * width, width));
  }
  return file;
}

Bytes encode_bmp(const Bitmap& image) {
  Bytes file = blank_bmp(image.width, image.height, 24, kInfoHeaderSize);
  std::size_t row = file.size();
  for (int y = 0; y < image.height; ++y) {
    row -= stride_of(image.width, 24);
    for (int x = 0; x < image.width; ++x) put_colour(file, row + 3 * static_cast<std::size_t>(x), image.at(x, y));
  }
  return file;
}

}  // namespace dtdgen
