#include "emulator/boot/picture_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "support/text.hpp"

namespace dtdgen::emulator {
namespace {

std::string lit_part(const Picture& picture) {
  Corner first = {picture.size.width, picture.size.height};
  Corner last = {-1, -1};
  for (int y = 0; y < picture.size.height; ++y) {
    for (int x = 0; x < picture.size.width; ++x) {
      if (picture.at(x, y) == 0) continue;
      first = {std::min(first.x, x), std::min(first.y, y)};
      last = {std::max(last.x, x), y};
    }
  }
  return last.x < 0 ? "nothing" : fmt::format("columns {}-{}, lines {}-{}", first.x, last.x, first.y, last.y);
}

// The panel's line y, with `drawn` at `corner` and black around it.
void place_line(const Picture& drawn, Corner corner, int y, std::span<std::uint32_t> line) {
  std::ranges::fill(line, 0U);
  const int first = std::max(corner.x, 0);
  const int count = std::min(corner.x + drawn.size.width, static_cast<int>(line.size())) - first;
  if (count <= 0 || y < corner.y || y >= corner.y + drawn.size.height) return;
  std::copy_n(&drawn.pixels[drawn.index_of(first - corner.x, y - corner.y)], count, line.begin() + first);
}

}  // namespace

Corner centred_corner(Size picture, Size panel) {
  return {(panel.width - picture.width) / 2, (panel.height - picture.height) / 2};
}

std::string picture_difference(const Picture& shown, const Picture& drawn, Corner corner) {
  // Line by line, as a whole picture to compare with is only worth its memory when there is a fault to describe.
  std::vector<std::uint32_t> line(static_cast<std::size_t>(shown.size.width));
  int y = 0;
  for (; y < shown.size.height; ++y) {
    place_line(drawn, corner, y, line);
    if (!std::ranges::equal(line, std::span(shown.pixels).subspan(shown.index_of(0, y), line.size()))) break;
  }
  if (y == shown.size.height) return {};

  Picture expected = black_picture(shown.size);
  for (y = 0; y < shown.size.height; ++y) {
    place_line(drawn, corner, y, std::span(expected.pixels).subspan(expected.index_of(0, y), line.size()));
  }
  long long wrong = 0;
  for (std::size_t i = 0; i < shown.pixels.size(); ++i) wrong += shown.pixels[i] != expected.pixels[i] ? 1 : 0;
  const auto at = std::ranges::mismatch(shown.pixels, expected.pixels).in1 - shown.pixels.begin();
  const std::string lit = lit_part(shown);
  const std::string wanted = lit_part(expected);
  return fmt::format("{} wrong, from column {} of line {} on{}", counted(wrong, "pixel"), at % shown.size.width,
                     at / shown.size.width, lit == wanted ? "" : fmt::format("; lit are {}, not {}", lit, wanted));
}

std::string placement_of(Size picture, Size panel, Corner corner) {
  const int first = std::max(corner.x, 0);
  const int last = std::min(corner.x + picture.width, panel.width) - 1;
  return fmt::format("its columns {}-{} on the panel's columns {}-{}, lines {}-{}", first - corner.x, last - corner.x,
                     first, last, corner.y, corner.y + picture.height - 1);
}

}  // namespace dtdgen::emulator
