#include "picture/palette.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <unordered_map>

#include "support/number.hpp"

namespace dtdgen {
namespace {

constexpr std::array kChannels = {&Rgb::red, &Rgb::green, &Rgb::blue};

// Colours that will share one palette entry.
struct ColourGroup {
  std::span<ColourCount> members;
  Rgb mean = {};
  std::int64_t error = 0;                 // the sum of the pixels' squared distances from the mean
  std::uint8_t Rgb::*widest = &Rgb::red;  // the channel that adds most to it
  std::int64_t threshold = 0;             // its mean, rounded down
};

std::uint32_t key_of(const Rgb& colour) {
  return std::uint32_t{colour.red} << 16 | std::uint32_t{colour.green} << 8 | colour.blue;
}

ColourGroup group_of(std::span<ColourCount> members) {
  ColourGroup group{members};
  std::int64_t widest_error = 0;
  for (const auto channel : kChannels) {
    std::int64_t count = 0;
    std::int64_t sum = 0;
    std::int64_t squares = 0;
    for (const ColourCount& member : members) {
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

// A colour that most of the group's pixels have is a flat area of the logo, and is kept exactly.
Rgb entry_for(const ColourGroup& group) {
  std::int64_t pixels = 0;
  for (const ColourCount& member : group.members) pixels += member.count;
  const ColourCount& commonest = *std::ranges::max_element(group.members, {}, &ColourCount::count);
  return commonest.count > pixels / 2 ? commonest.colour : group.mean;
}

// `counts` lacks black, which the palette gets first.
std::vector<Rgb> choose_palette(std::vector<ColourCount> counts, std::size_t most_colours) {
  std::vector<ColourGroup> groups;
  if (!counts.empty()) groups.push_back(group_of(counts));
  while (!groups.empty() && groups.size() < most_colours - 1) {
    ColourGroup& worst = *std::max_element(
        groups.begin(), groups.end(), [](const ColourGroup& a, const ColourGroup& b) { return a.error < b.error; });
    if (worst.error == 0) break;
    // A channel with an error has values on both sides of its mean, so neither half is empty.
    const std::span<ColourCount> members = worst.members;
    const auto middle = std::partition(members.begin(), members.end(), [&](const ColourCount& member) {
      return member.colour.*worst.widest <= worst.threshold;
    });
    worst = group_of({members.begin(), middle});
    groups.push_back(group_of({middle, members.end()}));
  }
  std::vector<Rgb> palette = {Rgb{}};
  for (const ColourGroup& group : groups) palette.push_back(entry_for(group));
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

ColourCensus census_of(const Bitmap& image) {
  ColourCensus census{image.width, image.height, {ColourCount{}}, {}};
  census.pixels.reserve(image.pixels.size());
  std::unordered_map<std::uint32_t, std::uint32_t> places = {{key_of(Rgb{}), 0}};
  std::uint32_t place = 0;
  for (const Rgb& pixel : image.pixels) {
    if (pixel != census.colours[place].colour) {
      place = places.try_emplace(key_of(pixel), static_cast<std::uint32_t>(places.size())).first->second;
      if (place == census.colours.size()) census.colours.push_back({pixel});
    }
    ++census.colours[place].count;
    census.pixels.push_back(place);
  }
  return census;
}

IndexedBitmap with_palette(const ColourCensus& census, std::size_t most_colours) {
  IndexedBitmap result{.width = census.width, .height = census.height, .colours_found = census.colours.size()};
  result.palette = choose_palette({census.colours.begin() + 1, census.colours.end()}, most_colours);
  std::vector<std::uint8_t> entries;
  entries.reserve(census.colours.size());
  for (const ColourCount& each : census.colours) entries.push_back(nearest_entry(result.palette, each.colour));
  result.indices.resize(census.pixels.size());
  std::ranges::transform(census.pixels, result.indices.begin(), [&](std::uint32_t place) { return entries[place]; });
  return result;
}

IndexedBitmap with_palette(const Bitmap& image, std::size_t most_colours) {
  return with_palette(census_of(image), most_colours);
}

IndexedBitmap with_colours_from(IndexedBitmap image, std::size_t first_entry) {
  image.palette.insert(image.palette.begin() + 1, first_entry - 1, Rgb{});
  for (std::uint8_t& index : image.indices) {
    if (index != 0) index = static_cast<std::uint8_t>(index + first_entry - 1);
  }
  return image;
}

Bitmap true_colour_of(const IndexedBitmap& image) {
  Bitmap result{image.width, image.height, {}};
  result.pixels.reserve(image.indices.size());
  for (const std::uint8_t index : image.indices) result.pixels.push_back(image.palette[index]);
  return result;
}

}  // namespace dtdgen
