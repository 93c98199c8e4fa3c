#include "timing/centre_pan.hpp"

#include <doctest/doctest.h>

#include "examples.hpp"

using namespace dtdgen;

namespace {

Timing panel_sized(int width, int height) {
  return {30000, {width, 20, 10, 30}, {height, 8, 2, 10}};
}

}  // namespace

TEST_CASE("both rows of the application note") {
  CHECK(registers_of(kNoteTiming) == Registers{{599, 479, 599, 580, 588}, {659, 639, 659, 657, 659}});
  const CentrePan hint = centre_pan_of(kNoteTiming, default_mode(kNoteTiming).value(), 52000);
  CHECK(hint.registers == Registers{{599, 479, 599, 580, 588}, {659, 639, 659, 577, 579}});
  CHECK(hint.clipped_columns == 160);
}

TEST_CASE("an odd difference rounds the shift down, and a narrower mode moves HSYNC") {
  const CentrePan hint = centre_pan_of(panel_sized(721, 801), {0x101, 640, 480}, 30000);
  CHECK(hint.vsync_shift == 160);
  CHECK(hint.hsync_shift == 40);
  CHECK(hint.registers.horizontal.sync_start == 721 + 20 - 1 - 40);
}

TEST_CASE("the default mode is the nearest in width that is no taller, and the narrower on a tie") {
  CHECK(default_mode(panel_sized(720, 1280)).value().number == 0x101);
  CHECK(default_mode(panel_sized(721, 1280)).value().number == 0x103);
  CHECK(default_mode(panel_sized(1200, 1920)).value().number == 0x107);
  CHECK(default_mode(panel_sized(1200, 1023)).value().number == 0x105);
  CHECK(default_mode(panel_sized(320, 480)).value().number == 0x101);
  CHECK_FALSE(default_mode(panel_sized(320, 479)));
}

TEST_CASE("a mode is named by its number or its size") {
  for (const char* text : {"0x101", "257", "101h", "640x480", "640 X 480"})
    CHECK(parse_mode(text).value().mode.value().number == 0x101);
  CHECK_FALSE(parse_mode("Auto").value().mode);
  for (const char* text : {"101", "0x102", "480x640", ""}) CHECK_FALSE(parse_mode(text));
}
