#include "firmware/logo_fit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "emulator/display/view.hpp"
#include "picture/splash.hpp"
#include "rompatch/resident/splash_rom.hpp"

namespace dtdgen {
namespace {

constexpr int kLeastLogoColours = 4;    // with fewer, a smaller logo looks better
constexpr int kLeastPhotoColours = 32;  // with fewer, a photograph falls into patches
constexpr int kMostShrinking = 4;       // of each side, for want of bytes

// The nearest of the 64 levels that the VGA's palette has.
DacColour dac_colour(const Rgb& colour) {
  const auto level = [](std::uint8_t value) { return static_cast<std::uint8_t>((value * 63 + 127) / 255); };
  return {level(colour.red), level(colour.green), level(colour.blue)};
}

Rgb shown_colour(const DacColour& colour) {
  const auto value = [](std::uint8_t level) { return static_cast<std::uint8_t>(emulator::widened(level, 6)); };
  return {value(colour[0]), value(colour[1]), value(colour[2])};
}

// The image as the palette can show it. Colours that differ by less become one, which also packs better.
Bitmap in_dac_levels(Bitmap image) {
  for (Rgb& pixel : image.pixels) pixel = shown_colour(dac_colour(pixel));
  return image;
}

// Most pixels of a logo have the colour of their neighbours, and few of a photograph. A black frame does not count.
bool is_photograph(const Bitmap& image) {
  constexpr std::int64_t kLeastFlatPercent = 40;
  const Rect area = lit_area(image);
  std::int64_t flat = 0;
  for (int y = area.y + 1; y < area.y + area.height; ++y) {
    for (int x = area.x + 1; x < area.x + area.width; ++x) {
      if (image.at(x, y) == image.at(x - 1, y) && image.at(x, y) == image.at(x, y - 1)) ++flat;
    }
  }
  return flat * 100 < std::int64_t{area.width} * area.height * kLeastFlatPercent;
}

BootLogo boot_logo_of(const ColourCensus& census, int colours) {
  IndexedBitmap indexed = with_palette(census, static_cast<std::size_t>(colours));
  BootLogo logo{indexed.width, indexed.height, {}, std::move(indexed.indices)};
  for (const Rgb& colour : indexed.palette) logo.palette.push_back(dac_colour(colour));
  return logo;
}

bool fits_with(const ColourCensus& census, int colours, const LogoRoom& room) {
  return pack_logo(boot_logo_of(census, colours)).bytes.size() <= room.bytes;
}

// The largest number up to `most` that passes the test, which `least` does. The test fails more as numbers grow.
int largest_passing(int least, int most, const auto& passes) {
  if (passes(most)) return most;
  for (int failing = most; failing - least > 1;) {
    const int middle = (least + failing) / 2;
    if (passes(middle)) {
      least = middle;
    } else {
      failing = middle;
    }
  }
  return least;
}

// For a census that fits with `least` colours.
PackedLogo with_most_colours(const ColourCensus& census, int least, const LogoRoom& room) {
  const auto fits = [&](int colours) { return fits_with(census, colours, room); };
  const BootLogo logo = boot_logo_of(census, largest_passing(least, kMostLogoColours, fits));
  PackedLogo packed = pack_logo(logo);
  // The emulator holds the panel against the unpacked logo, so that must be this one.
  const auto unpacked = unpack_logo(packed);
  if (!unpacked || !looks_the_same(*unpacked, logo)) throw std::logic_error("the packed logo does not unpack");
  return packed;
}

std::string advice_on(const LogoRoom& room, std::string_view simpler) {
  if (room.is_option_rom) return std::string(simpler);
  return fmt::format("{}; or put it into a ROM of its own, of up to 64 KiB, with 'dtdgen splash --option-rom'",
                     simpler);
}

// For an image that does not fit the bytes at its size.
PackedLogo shrink_to_fit(const Bitmap& image, const std::string& file, const LogoRoom& room, Findings& findings) {
  const auto census_at = [&](int side) { return census_of(in_dac_levels(scaled_to_fit(image, side, side))); };
  const auto fits = [&](int side) { return fits_with(census_at(side), kLeastLogoColours, room); };
  const int longer_side = std::max(image.width, image.height);
  const int least_side = std::max(longer_side / kMostShrinking, 1);
  if (!fits(least_side)) {
    refuse("splash-no-room", {file},
           fmt::format("the logo has too much detail: it does not fit the {} free bytes even at a quarter of its "
                       "size of {}x{}",
                       room.bytes, image.width, image.height),
           advice_on(room, "use a simpler logo, with large areas of one colour"));
  }
  PackedLogo packed =
      with_most_colours(census_at(largest_passing(least_side, longer_side - 1, fits)), kLeastLogoColours, room);
  findings.warning("splash-shrunk", {file},
                   fmt::format("the logo is scaled down from {}x{} to {}x{}, so that it fits the {} free bytes",
                               image.width, image.height, packed.width, packed.height, room.bytes),
                   advice_on(room, "a simpler logo keeps its size"));
  return packed;
}

}  // namespace

PackedLogo fit_logo(const Logo& logo, const LogoRoom& room, Findings& findings) {
  const Bitmap image = scaled_to_fit(logo.image, room.size.width, room.size.height);
  const Bitmap shown = in_dac_levels(image);
  const ColourCensus census = census_of(shown);
  if (census.colours.size() == 1) warn_of_blank_splash(logo.file, findings);
  if (census.colours.size() > kLeastPhotoColours && is_photograph(shown)) {
    if (fits_with(census, kLeastPhotoColours, room)) return with_most_colours(census, kLeastPhotoColours, room);
    const std::string simpler = "use a logo with areas of one colour, saved as PNG, or a much smaller image";
    const bool fits_option_rom = fits_with(census, kLeastPhotoColours, {room.size, room_in_splash_rom()});
    refuse("splash-photograph", {logo.file},
           fmt::format("the image looks like a photograph: at {}x{}, not even {} of its colours fit the {} free "
                       "bytes",
                       image.width, image.height, kLeastPhotoColours, room.bytes),
           fits_option_rom ? advice_on(room, simpler) : simpler);
  }
  if (fits_with(census, kLeastLogoColours, room)) return with_most_colours(census, kLeastLogoColours, room);
  return shrink_to_fit(image, logo.file, room, findings);
}

Bitmap panel_with_logo(const PackedLogo& packed, Resolution panel) {
  const BootLogo logo = unpack_logo(packed).value();
  Bitmap view = black_bitmap(panel.width, panel.height);
  const int left = (panel.width - logo.width) / 2;
  const int top = (panel.height - logo.height) / 2;
  auto pixel = logo.pixels.begin();
  for (int y = 0; y < logo.height; ++y) {
    for (int x = 0; x < logo.width; ++x) view.at(left + x, top + y) = shown_colour(logo.palette[*pixel++]);
  }
  return view;
}

}  // namespace dtdgen
