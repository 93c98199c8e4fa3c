// SVG elements as text, one a line. Only presentation attributes are used, since viewers differ in the CSS they take.
// Lengths are whole pixels, so that edges are sharp and a drawing is the same on every machine.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

#include "picture/bitmap.hpp"

namespace dtdgen {

struct Point {
  int x = 0;
  int y = 0;
};

struct TextStyle {
  int size = 12;
  std::string_view colour;
  bool is_bold = false;
  std::string_view anchor = "start";
};

// `more` is further attributes, as markup.
std::string svg_rect(const Rect& area, std::string_view fill, std::string_view more = {});
// A line one pixel wide through the points.
std::string svg_line(std::initializer_list<Point> points, std::string_view colour, std::string_view more = {});
// A horizontal or vertical arrow.
std::string svg_arrow(Point from, Point to, std::string_view colour, std::string_view id);
// `at` is on the baseline. The text is escaped here.
std::string svg_text(Point at, std::string_view text, const TextStyle& style);

// A viewer picks the font, so this is an upper estimate: that for DejaVu Sans Bold, which is among the widest.
int text_width(std::string_view text, int size);
// `text` as it is printed, ending in an ellipsis where it would be wider than `width`.
std::string text_within(std::string_view text, int size, int width);

}  // namespace dtdgen
