#include "picture/svg.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "support/text.hpp"

namespace dtdgen {
namespace {

bool continues_character(char byte) {
  return (byte & 0xc0) == 0x80;
}

// In hundredths of the font size, for the character that starts with `byte`.
int advance_of(char byte) {
  const auto is_among = [byte](std::string_view group) { return group.find(byte) != std::string_view::npos; };
  if (continues_character(byte)) return 0;
  if ((byte & 0x80) != 0 || is_among("MWmw@%")) return 111;
  if (is_among(" .,:;'-()/Ifijlrt")) return 48;
  return (byte >= 'a' && byte <= 'z') || (byte >= '0' && byte <= '9') ? 71 : 86;
}

std::string after_space(std::string_view attributes) {
  return attributes.empty() ? "" : fmt::format(" {}", attributes);
}

}  // namespace

std::string svg_rect(const Rect& area, std::string_view fill, std::string_view more) {
  return fmt::format("<rect x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\" fill=\"{}\"{}/>\n", area.x, area.y, area.width,
                     area.height, fill, after_space(more));
}

std::string svg_line(std::initializer_list<Point> points, std::string_view colour, std::string_view more) {
  std::string list;
  for (const Point& point : points) list += fmt::format("{}{}.5,{}.5", list.empty() ? "" : " ", point.x, point.y);
  return fmt::format("<polyline points=\"{}\" fill=\"none\" stroke=\"{}\"{}/>\n", list, colour, after_space(more));
}

std::string svg_arrow(Point from, Point to, std::string_view colour, std::string_view id) {
  constexpr int kHeadLength = 7;
  const int length = std::max(std::abs(to.x - from.x) + std::abs(to.y - from.y), 1);
  const int head = std::min(kHeadLength, length);
  const Point back = {(from.x - to.x) / length * head, (from.y - to.y) / length * head};
  return svg_line({from, to}, colour, fmt::format("id=\"{}\"", id)) +
         fmt::format("<path d=\"M{}.5,{}.5 l{},{} l{},{} z\" fill=\"{}\"/>\n", to.x, to.y, back.x + back.y / 2,
                     back.y + back.x / 2, -2 * (back.y / 2), -2 * (back.x / 2), colour);
}

std::string svg_text(Point at, std::string_view text, const TextStyle& style) {
  return fmt::format("<text x=\"{}\" y=\"{}\" font-size=\"{}\" fill=\"{}\"{}{}>{}</text>\n", at.x, at.y, style.size,
                     style.colour, style.is_bold ? " font-weight=\"bold\"" : "",
                     style.anchor == "start" ? "" : fmt::format(" text-anchor=\"{}\"", style.anchor),
                     xml_escaped(text));
}

int text_width(std::string_view text, int size) {
  int hundredths = 0;
  for (const char byte : text) hundredths += advance_of(byte);
  return hundredths * size / 100;
}

std::string text_within(std::string_view text, int size, int width) {
  constexpr std::string_view kEllipsis = "…";
  std::string shown = printable(text);
  const int room = width * 100 / size;
  int used = 0;
  std::size_t cut = 0;
  for (std::size_t at = 0; at < shown.size(); ++at) {
    if (!continues_character(shown[at]) && used + advance_of(kEllipsis.front()) <= room) cut = at;
    used += advance_of(shown[at]);
    if (used > room) return shown.substr(0, cut).append(kEllipsis);
  }
  return shown;
}

}  // namespace dtdgen
