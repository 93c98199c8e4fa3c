// An opaque picture in memory, and the operations on its pixels.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace dtdgen {

// The largest picture that is read or made. docs/boot-logo.md states both.
constexpr int kMostImageSide = 16384;
constexpr std::int64_t kMostImagePixels = 32'000'000;

constexpr bool is_within_image_limits(std::int64_t width, std::int64_t height) {
  return width <= kMostImageSide && height <= kMostImageSide && width * height <= kMostImagePixels;
}

struct Rgb {
  std::uint8_t red = 0;
  std::uint8_t green = 0;
  std::uint8_t blue = 0;
  bool operator==(const Rgb&) const = default;
};

struct Rect {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;
  bool operator==(const Rect&) const = default;
};

struct Bitmap {
  int width = 0;
  int height = 0;
  std::vector<Rgb> pixels;  // row by row, from the top

  [[nodiscard]] std::size_t index_of(int x, int y) const {
    return static_cast<std::size_t>(std::int64_t{y} * width + x);
  }
  [[nodiscard]] const Rgb& at(int x, int y) const { return pixels[index_of(x, y)]; }
  Rgb& at(int x, int y) { return pixels[index_of(x, y)]; }
  [[nodiscard]] Rect whole() const { return {0, 0, width, height}; }
};

Bitmap black_bitmap(int width, int height);

// The pixels within `area` that are not pure black.
int count_lit(const Bitmap& image, const Rect& area);

// The smallest rectangle that holds them all; empty for a black image.
Rect lit_area(const Bitmap& image);

// Each new pixel is the mean of the area that it covers, so thin lines dim and never vanish. The size must be no
// larger than the image's.
Bitmap scaled_down(const Bitmap& image, int width, int height);

// In proportion, and no further than is needed. A smaller image stays as it is.
Bitmap scaled_to_fit(const Bitmap& image, int most_width, int most_height);

// Turns and mirrors an image as an Exif orientation, 1 to 8, asks.
Bitmap upright(Bitmap image, int orientation);

}  // namespace dtdgen
