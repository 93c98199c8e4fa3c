// What a panel shows: video memory, through the plane, the palette, the fitter and the timing on the wires.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "emulator/display/scanout.hpp"
#include "emulator/display/vga.hpp"
#include "emulator/display/video_memory.hpp"

namespace dtdgen::emulator {

struct Picture {
  Size size;
  std::vector<std::uint32_t> pixels;  // 0xRRGGBB, row by row from the top

  [[nodiscard]] std::size_t index_of(int x, int y) const { return static_cast<std::size_t>(y * size.width + x); }
  [[nodiscard]] std::uint32_t at(int x, int y) const { return pixels[index_of(x, y)]; }
  bool operator==(const Picture&) const = default;
};

constexpr bool is_renderable(Size size) {
  return size.width > 0 && size.height > 0 && size.width <= 4096 && size.height <= 4096;
}

Picture black_picture(Size size);

// A colour of `bits` bits as one of 8, the way that the hardware widens it: by repeating its top bits.
constexpr std::uint32_t widened(std::uint32_t value, unsigned bits) {
  return (value << (8 - bits) | value >> (2 * bits - 8)) & 0xffU;
}

struct View {
  Picture picture;  // of the panel's size; without pixels if it was not rendered
  std::string_view not_rendered_because = {};
  std::vector<std::string_view> assumptions = {};  // about the hardware, on which the picture rests

  [[nodiscard]] bool is_rendered() const { return !picture.pixels.empty(); }
};

// For a panel that is built for the timing `panel`. A dark one is black.
View render_view(const Gpu& gpu, const Vga& vga, const VideoMemory& memory, const PanelState& state,
                 const Timing& panel);

}  // namespace dtdgen::emulator
