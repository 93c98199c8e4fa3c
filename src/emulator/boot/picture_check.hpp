// Holds what a panel shows against the picture that was drawn, pixel for pixel.
#pragma once

#include <string>

#include "emulator/display/view.hpp"

namespace dtdgen::emulator {

// Where the picture's top left corner lies on the panel; left of it, for one whose first columns are lost.
struct Corner {
  int x = 0;
  int y = 0;
};

// With the middle of the picture in the middle of the panel. An odd line or column more lies after it.
Corner centred_corner(Size picture, Size panel);

// Empty if `shown` is `drawn` at `corner` and black elsewhere; else what is wrong.
std::string picture_difference(const Picture& shown, const Picture& drawn, Corner corner);

// "its columns 80-559 on the panel's columns 0-479, lines 160-639"
std::string placement_of(Size picture, Size panel, Corner corner);

}  // namespace dtdgen::emulator
