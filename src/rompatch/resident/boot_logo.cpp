#include "rompatch/resident/boot_logo.hpp"

#include <algorithm>
#include <bit>

namespace dtdgen {
namespace {

constexpr std::size_t kLargestNumber = 65534;  // splash.inc reads it, plus one, into 16 bits
constexpr int kMostColourBits = 7;
constexpr std::uint8_t kBrightestLevel = 63;

// The three numbers that the stream repeats.
struct PixelRun {
  std::size_t kept = 0;
  std::uint8_t colour = 0;
  std::size_t length = 0;  // 0 where the picture ends after the kept pixels
};

std::size_t bits_of_number(std::size_t number, int plain_bits = 0) {
  const auto width = static_cast<std::size_t>(std::bit_width((number >> plain_bits) + 1));
  return 2 * width - 1 + static_cast<std::size_t>(plain_bits);
}

class BitWriter {
 public:
  explicit BitWriter(Bytes& bytes) : bytes_(bytes) {}

  void write_number(std::size_t number, int plain_bits = 0) {
    const std::size_t coded = (number >> plain_bits) + 1;
    for (int bit = static_cast<int>(std::bit_width(coded)) - 2; bit >= 0; --bit) {
      write_bit(1);
      write_bit(coded >> bit);
    }
    write_bit(0);
    for (int bit = plain_bits - 1; bit >= 0; --bit) write_bit(number >> bit);
  }

 private:
  void write_bit(std::size_t lowest) {
    if (count_ % 8 == 0) bytes_.push_back(0);
    bytes_.back() |= static_cast<std::uint8_t>((lowest & 1U) << (7 - count_++ % 8));
  }

  Bytes& bytes_;
  std::size_t count_ = 0;
};

class BitReader {
 public:
  explicit BitReader(ByteView bytes) : bytes_(bytes) {}

  // Empty past the end of the bytes, and for a number that is too large.
  std::optional<std::size_t> read_number(int plain_bits = 0) {
    std::size_t number = 1;
    while (number <= kLargestNumber + 1 && read_bit() == 1) number = number * 2 + read_bit();
    --number;
    for (int bit = 0; bit < plain_bits; ++bit) number = number * 2 + read_bit();
    if (number > kLargestNumber || count_ > bytes_.size() * 8) return std::nullopt;
    return number;
  }

 private:
  std::size_t read_bit() {
    const std::size_t at = count_++;
    return at / 8 < bytes_.size() ? bytes_[at / 8] >> (7 - at % 8) & 1U : 0;
  }

  ByteView bytes_;
  std::size_t count_ = 0;
};

// How many pixels from `start` on pass the test, up to the largest number.
std::size_t count_while(const BootLogo& logo, std::size_t start, auto passes) {
  const std::size_t limit = std::min(logo.pixels.size(), start + kLargestNumber);
  std::size_t end = start;
  while (end < limit && passes(end)) ++end;
  return end - start;
}

std::vector<PixelRun> runs_of(const BootLogo& logo) {
  const auto width = static_cast<std::size_t>(logo.width);
  const ByteView pixels = logo.pixels;
  const auto is_as_above = [&](std::size_t at) { return pixels[at] == (at < width ? 0 : pixels[at - width]); };
  std::vector<PixelRun> runs;
  for (std::size_t at = 0; at < pixels.size();) {
    PixelRun& run = runs.emplace_back(PixelRun{count_while(logo, at, is_as_above)});
    at += run.kept;
    if (at == pixels.size()) break;
    run.colour = pixels[at];
    run.length = count_while(logo, at, [&](std::size_t next) { return pixels[next] == run.colour; });
    // The end of the run may just as well be kept from the row above, and that often takes fewer bits.
    std::size_t shared = 0;
    while (shared + 1 < run.length && is_as_above(at + run.length - 1 - shared)) ++shared;
    const std::size_t kept_next = shared > 0 ? count_while(logo, at + run.length, is_as_above) : 0;
    if (bits_of_number(run.length - 1 - shared) + bits_of_number(kept_next + shared) <
        bits_of_number(run.length - 1) + bits_of_number(kept_next)) {
      run.length -= shared;
    }
    at += run.length;
  }
  return runs;
}

using ColourCounts = std::array<std::size_t, 256>;

// Black, and then the colours that start a run, from the most frequent on.
std::vector<std::uint8_t> order_of_colours(const ColourCounts& uses) {
  std::vector<std::uint8_t> order = {0};
  for (std::size_t colour = 1; colour < uses.size(); ++colour) {
    if (uses.at(colour) > 0) order.push_back(static_cast<std::uint8_t>(colour));
  }
  std::stable_sort(order.begin() + 1, order.end(), [&](auto one, auto other) { return uses.at(one) > uses.at(other); });
  return order;
}

int best_colour_bits(const std::vector<std::uint8_t>& order, const ColourCounts& uses) {
  std::array<std::size_t, kMostColourBits + 1> sizes{};
  for (std::size_t bits = 0; bits < sizes.size(); ++bits) {
    for (std::size_t place = 0; place < order.size(); ++place)
      sizes.at(bits) += uses.at(order[place]) * bits_of_number(place, static_cast<int>(bits));
  }
  return static_cast<int>(std::ranges::min_element(sizes) - sizes.begin());
}

bool has_sound_sizes(const PackedLogo& packed) {
  const auto is_within = [](int value, int least, int most) { return value >= least && value <= most; };
  return is_within(packed.width, 1, kMostLogoSide) && is_within(packed.height, 1, kMostLogoSide) &&
         is_within(packed.colours, 1, kMostLogoColours) && is_within(packed.colour_bits, 0, kMostColourBits) &&
         packed.bytes.size() >= 3 * static_cast<std::size_t>(packed.colours);
}

}  // namespace

PackedLogo pack_logo(const BootLogo& logo) {
  const std::vector<PixelRun> runs = runs_of(logo);
  ColourCounts uses{};
  for (const PixelRun& run : runs) ++uses.at(run.colour);
  const std::vector<std::uint8_t> order = order_of_colours(uses);
  PackedLogo packed{logo.width, logo.height, static_cast<int>(order.size()), best_colour_bits(order, uses)};

  std::array<std::size_t, 256> places{};
  for (std::size_t place = 0; place < order.size(); ++place) {
    places.at(order[place]) = place;
    for (const std::uint8_t level : logo.palette.at(order[place])) packed.bytes.push_back(level);
  }
  BitWriter writer(packed.bytes);
  for (const PixelRun& run : runs) {
    writer.write_number(run.kept);
    if (run.length == 0) break;
    writer.write_number(places.at(run.colour), packed.colour_bits);
    writer.write_number(run.length - 1);
  }
  return packed;
}

std::optional<BootLogo> unpack_logo(const PackedLogo& packed) {
  if (!has_sound_sizes(packed)) return std::nullopt;
  BootLogo logo{packed.width, packed.height};
  const ByteView levels = ByteView(packed.bytes).first(3 * static_cast<std::size_t>(packed.colours));
  if (std::ranges::max(levels) > kBrightestLevel) return std::nullopt;
  for (std::size_t at = 0; at < levels.size(); at += 3)
    logo.palette.push_back({levels[at], levels[at + 1], levels[at + 2]});

  const auto width = static_cast<std::size_t>(logo.width);
  Bytes& pixels = logo.pixels;
  pixels.resize(width * static_cast<std::size_t>(logo.height));
  BitReader reader(ByteView(packed.bytes).subspan(levels.size()));
  for (std::size_t at = 0; at < pixels.size();) {
    const auto kept = reader.read_number();
    if (!kept || *kept > pixels.size() - at) return std::nullopt;
    for (const std::size_t end = at + *kept; at < end; ++at) pixels[at] = at < width ? 0 : pixels[at - width];
    if (at == pixels.size()) break;
    const auto colour = reader.read_number(packed.colour_bits);
    const auto more = reader.read_number();
    if (!colour || !more || *colour >= logo.palette.size() || *more >= pixels.size() - at) return std::nullopt;
    std::fill_n(&pixels[at], *more + 1, static_cast<std::uint8_t>(*colour));
    at += *more + 1;
  }
  return logo;
}

bool looks_the_same(const BootLogo& one, const BootLogo& other) {
  return one.width == other.width && std::ranges::equal(one.pixels, other.pixels, [&](auto mine, auto theirs) {
           return one.palette[mine] == other.palette[theirs];
         });
}

}  // namespace dtdgen
