#include "picture/palette.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "support/number.hpp"

namespace dtdgen {
namespace {

constexpr std::array kChannels = {&Rgb::red, &Rgb::green, &Rgb::blue};

struct Tally {
  Rgb colour;
  int count;
};

// Colours that will share one palette entry.
struct ColourGroup {
  std::span<Tally> members;
  Rgb mean = {};
  std::int64_t error = 0;                 // the sum of the pixels' squared distances from the mean
  std::uint8_t Rgb::*widest = &Rgb::red;  // the channel that adds most to it
  std::int64_t threshold = 0;             // its mean, rounded down
};

std::uint32_t key_of(const Rgb& colour) {
  return std::uint32_t{colour.red} << 16 | std::uint32_t{colour.green} << 8 | colour.blue;
}

// The colours other than black, in the order of their keys.
std::vector<Tally> tally_of(const Bitmap& image) {
  std::vector<Rgb> lit;
  std::copy_if(image.pixels.begin(), image.pixels.end(), std::back_inserter(lit),
               [](const Rgb& pixel) { return pixel != Rgb{}; });
  std::sort(lit.begin(), lit.end(), [](const Rgb& a, const Rgb& b) { return key_of(a) < key_of(b); });
  std::vector<Tally> tallies;
  for (const Rgb& colour : lit) {
    if (tallies.empty() || tallies.back().colour != colour) tallies.push_back({colour, 0});
    ++tallies.back().count;
  }
  return tallies;
}

ColourGroup group_of(std::span<Tally> members) {
  ColourGroup group{members};
  std::int64_t widest_error = 0;
  for (const auto channel : kChannels) {
    std::int64_t count = 0;
    std::int64_t sum = 0;
    std::int64_t squares = 0;
    for (const Tally& member : members) {
      const std::int64_t value = member.colour.*channel;
      count += member.count;
      sum += value * member.count;
      squares += value * value * member.count;
    }
    if (count == 0) break;
    const std::int64_t mean = divide_rounded(sum, count);
    const std::int64_t error = squares - 2 * mean * sum + mean * mean * count;
    group.mean.*channel = static_cast<std::uint8_t>(mean);
    group.error += error;
    if (error <= widest_error) continue;
    widest_error = error;
    group.widest = channel;
    group.threshold = sum / count;
  }
  return group;
}

std::vector<Rgb> choose_palette(std::vector<Tally> tallies) {
  std::vector<ColourGroup> groups;
  if (!tallies.empty()) groups.push_back(group_of(tallies));
  while (!groups.empty() && groups.size() < kPaletteSize - 1) {
    ColourGroup& worst = *std::max_element(
        groups.begin(), groups.end(), [](const ColourGroup& a, const ColourGroup& b) { return a.error < b.error; });
    if (worst.error == 0) break;
    // A channel with an error has values on both sides of its mean, so neither half is empty.
    const std::span<Tally> members = worst.members;
    const auto middle = std::partition(members.begin(), members.end(), [&](const Tally& member) {
      return member.colour.*worst.widest <= worst.threshold;
    });
    worst = group_of({members.begin(), middle});
    groups.push_back(group_of({middle, members.end()}));
  }
  std::vector<Rgb> palette = {Rgb{}};
  for (const ColourGroup& group : groups) palette.push_back(group.mean);
  return palette;
}

std::uint8_t nearest_entry(std::span<const Rgb> palette, const Rgb& colour) {
  std::size_t best = 0;
  int least = 3 * 256 * 256;
  for (std::size_t index = 0; index < palette.size() && least > 0; ++index) {
    const Rgb& entry = palette[index];
    const int red = entry.red - colour.red;
    const int green = entry.green - colour.green;
    const int blue = entry.blue - colour.blue;
    const int distance = red * red + green * green + blue * blue;
    if (distance >= least) continue;
    least = distance;
    best = index;
  }
  return static_cast<std::uint8_t>(best);
}

}  // namespace

IndexedBitmap with_palette(const Bitmap& image) {
  std::vector<Tally> tallies = tally_of(image);
  IndexedBitmap result{.width = image.width, .height = image.height, .colours_found = tallies.size() + 1};
  result.palette = choose_palette(std::move(tallies));
  result.indices.reserve(image.pixels.size());
  Rgb last;
  std::uint8_t index = 0;
  for (const Rgb& pixel : image.pixels) {
    if (pixel != last) index = nearest_entry(result.palette, pixel);
    last = pixel;
    result.indices.push_back(index);
  }
  return result;
}

Bitmap true_colour_of(const IndexedBitmap& image) {
  Bitmap result{image.width, image.height, {}};
  result.pixels.reserve(image.indices.size());
  for (const std::uint8_t index : image.indices) result.pixels.push_back(image.palette[index]);
  return result;
}

}  // namespace dtdgen
