#include "picture/bitmap.hpp"

#include <algorithm>

#include "support/number.hpp"

namespace dtdgen {
namespace {

// How much of one old pixel lies within a new one.
struct Share {
  int source;
  int weight;
};

// For each of `to` new pixels, its shares of `from` old ones. The weights of one pixel add up to `from`.
std::vector<std::vector<Share>> shares_of(int from, int to) {
  std::vector<std::vector<Share>> shares;
  for (int pixel = 0; pixel < to; ++pixel) {
    const int start = pixel * from;
    const int end = start + from;
    shares.emplace_back();
    for (int source = start / to; source * to < end; ++source) {
      shares.back().push_back({source, std::min(end, (source + 1) * to) - std::max(start, source * to)});
    }
  }
  return shares;
}

}  // namespace

Bitmap black_bitmap(int width, int height) {
  return {width, height, std::vector<Rgb>(static_cast<std::size_t>(width) * static_cast<std::size_t>(height))};
}

int count_lit(const Bitmap& image, const Rect& area) {
  int count = 0;
  for (int y = area.y; y < area.y + area.height; ++y) {
    for (int x = area.x; x < area.x + area.width; ++x) count += image.at(x, y) == Rgb{} ? 0 : 1;
  }
  return count;
}

Rect lit_area(const Bitmap& image) {
  int left = image.width;
  int top = image.height;
  int right = 0;
  int bottom = 0;
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      if (image.at(x, y) == Rgb{}) continue;
      left = std::min(left, x);
      top = std::min(top, y);
      right = std::max(right, x + 1);
      bottom = y + 1;
    }
  }
  return bottom == 0 ? Rect{} : Rect{left, top, right - left, bottom - top};
}

Bitmap scaled_down(const Bitmap& image, int width, int height) {
  const auto columns = shares_of(image.width, width);
  const auto mean = [all = std::int64_t{image.width} * image.height](std::int64_t sum) {
    return static_cast<std::uint8_t>(divide_rounded(sum, all));
  };
  Bitmap result{width, height, {}};
  for (const auto& rows : shares_of(image.height, height)) {
    for (const auto& across : columns) {
      std::int64_t red = 0;
      std::int64_t green = 0;
      std::int64_t blue = 0;
      for (const Share& row : rows) {
        for (const Share& column : across) {
          const Rgb& pixel = image.at(column.source, row.source);
          const std::int64_t weight = std::int64_t{row.weight} * column.weight;
          red += pixel.red * weight;
          green += pixel.green * weight;
          blue += pixel.blue * weight;
        }
      }
      result.pixels.push_back({mean(red), mean(green), mean(blue)});
    }
  }
  return result;
}

Bitmap scaled_to_fit(const Bitmap& image, int most_width, int most_height) {
  if (image.width <= most_width && image.height <= most_height) return image;
  const auto in_proportion = [](int side, int to, int from) {
    return std::max(static_cast<int>(divide_rounded(std::int64_t{side} * to, from)), 1);
  };
  if (std::int64_t{image.width} * most_height >= std::int64_t{image.height} * most_width)
    return scaled_down(image, most_width, in_proportion(image.height, most_width, image.width));
  return scaled_down(image, in_proportion(image.width, most_height, image.height), most_height);
}

Bitmap upright(Bitmap image, int orientation) {
  if (orientation == 1) return image;
  // Exif 2.3, section 4.6.4, "Orientation".
  const bool swaps_axes = orientation >= 5;
  const bool reverses_x = orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8;
  const bool reverses_y = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
  Bitmap result = swaps_axes ? black_bitmap(image.height, image.width) : black_bitmap(image.width, image.height);
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      const int from_x = reverses_x ? image.width - 1 - x : x;
      const int from_y = reverses_y ? image.height - 1 - y : y;
      Rgb& pixel = swaps_axes ? result.at(y, x) : result.at(x, y);
      pixel = image.at(from_x, from_y);
    }
  }
  return result;
}

}  // namespace dtdgen
