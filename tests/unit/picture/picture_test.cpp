// What the black-box tests cannot reach: registers that the tool never computes, and sweeps of the geometry.
#include <doctest/doctest.h>

#include <algorithm>

#include "examples.hpp"
#include "picture/bands.hpp"
#include "picture/palette.hpp"
#include "picture/splash.hpp"

namespace dtdgen {
namespace {

constexpr Rgb kWhite = {255, 255, 255};
constexpr VesaMode kMode101 = {0x101, 640, 480, 8};

// The note's hint, as it prints it.
CentrePan note_hint() {
  return {.mode = kMode101,
          .vsync_shift = 80,
          .clipped_columns = 160,
          .registers = {{599, 479, 599, 580, 588}, {659, 639, 659, 577, 579}}};
}

Bitmap white_view(const CentrePan& hint) {
  return panel_view({640, 480, std::vector<Rgb>(640 * 480, kWhite)}, kNoteTiming, hint, Columns::left);
}

bool is_lit_exactly(const Bitmap& image, const Rect& area) {
  const int size = area.width * area.height;
  return count_lit(image, area) == size && count_lit(image, image.whole()) == size;
}

TEST_CASE("the preview follows the registers, not the stated shift") {
  CentrePan hint = note_hint();
  AxisRegisters& vertical = hint.registers.vertical;
  CHECK(is_lit_exactly(white_view(hint), {0, 80, 480, 480}));

  SUBCASE("a shift of 79, from mixing counts and registers") {
    vertical = {659, 639, 659, 578, 580};
    CHECK(is_lit_exactly(white_view(hint), {0, 79, 480, 480}));
  }
  SUBCASE("no shift") {
    vertical = {659, 639, 659, 657, 659};
    CHECK(is_lit_exactly(white_view(hint), {0, 0, 480, 480}));
  }
  SUBCASE("a sync that comes too late loses the top") {
    vertical = {659, 639, 659, 7, 9};
    CHECK(is_lit_exactly(white_view(hint), {0, 0, 480, 470}));
  }
  SUBCASE("the stock ROMs' form, with blanking moved too") {
    vertical = {659, 559, 579, 577, 579};
    CHECK(is_lit_exactly(white_view(hint), {0, 80, 480, 480}));
  }
  SUBCASE("an early HSYNC moves the picture right") {
    hint.registers.horizontal = {599, 479, 599, 570, 578};
    CHECK(is_lit_exactly(white_view(hint), {10, 80, 470, 480}));
  }
}

TEST_CASE("scaling weighs each pixel by the area that it covers") {
  const Bitmap row = {3, 1, {{90, 0, 255}, {0, 30, 255}, {30, 0, 255}}};
  CHECK(scaled_down(row, 2, 1).pixels == std::vector<Rgb>{{60, 10, 255}, {20, 10, 255}});
  CHECK(scaled_down(row, 3, 1).pixels == row.pixels);
}

TEST_CASE("a palette keeps 255 colours beside black, and merges the 256th") {
  Bitmap image = {255, 1, {}};
  for (int level = 1; level <= 255; ++level) image.pixels.push_back({static_cast<std::uint8_t>(level), 9, 0});
  CHECK(true_colour_of(with_palette(image)).pixels == image.pixels);

  image.pixels.push_back({0, 9, 0});
  image.width = 256;
  const IndexedBitmap merged = with_palette(image);
  CHECK(merged.colours_found == 257);
  CHECK(merged.palette.size() == 256);
  CHECK(merged.palette.front() == Rgb{});
}

TEST_CASE("bands stay visible, both frames are as long, and labels keep apart") {
  for (const int active : {480, 481, 483, 640, 1920, 60000}) {
    for (const int porch : {0, 1, 40, 2000}) {
      const Axis axis = {active, porch, 1, porch};
      const Timing timing = {25000, axis, axis};
      const FrameBands frame = bands_of(timing, centre_pan_of(timing, kMode101, 25000), 250, 360);
      for (const AxisBands& bands : {frame.horizontal, frame.vertical}) {
        CHECK(bands.native.back().end() == bands.centre_pan.back().end());
        int count = 0;
        for (const Band& band : bands.centre_pan) {
          CHECK((band.count == 0 ? band.size == 0 : band.size >= 6));
          count += band.count;
        }
        CHECK(count == active + 2 * porch + 1);
        const std::vector<int> places = label_places(bands.centre_pan, 16);
        CHECK(std::adjacent_find(places.begin(), places.end(), [](int a, int b) { return b - a < 16; }) ==
              places.end());
        CHECK(places.front() >= 0);
      }
    }
  }
}

}  // namespace
}  // namespace dtdgen
