#include "emulator/display/view.hpp"

#include <algorithm>

#include "emulator/display/registers.hpp"
#include "timing/centre_pan.hpp"

// The offsets and bit numbers in this file are those of Linux's i915 driver.
namespace dtdgen::emulator {
namespace {

// From a plane's control register on.
constexpr std::uint32_t kPlaneLinearOffset = 0x04;  // on Gen3 its address
constexpr std::uint32_t kPlaneStride = 0x08;
constexpr std::uint32_t kPlaneSurface = 0x1c;
constexpr std::uint32_t kPlaneStartXy = 0x24;  // from Haswell on, in place of the linear offset
constexpr std::uint32_t kFitterPositionA = kFitterWindowA - 4;

struct Surface {
  unsigned bits = 0;  // 8, 15, 16 or 32; 0 for a format that no VBE mode has
  std::uint32_t start = 0;
  std::uint32_t stride = 0;

  [[nodiscard]] unsigned bytes() const { return (bits + 7) / 8; }
};

Surface read_surface(const Gpu& gpu, unsigned pipe) {
  constexpr std::array<unsigned, 16> kFormatBits = {0, 0, 8, 15, 15, 16, 32, 32};
  const std::uint32_t plane = on_pipe(kPlaneControl, graphics_plane(gpu, pipe).value());
  const std::uint32_t control = peek(gpu, plane);
  const bool is_tiled = !gpu.is(kLikeGen3) && (control & bit(10)) != 0;
  Surface surface{is_tiled ? 0 : kFormatBits.at(bits(control, 29, 26)), 0, peek(gpu, plane + kPlaneStride)};
  if (gpu.is(kLikeSkylake)) {  // a universal plane, whose stride counts 64 bytes
    constexpr std::array<unsigned, 16> kUniversalBits = {0, 0, 0, 0, 32, 0, 0, 0, 0, 0, 0, 0, 8, 0, 16};
    surface.bits = bits(control, 12, 10) != 0 ? 0 : kUniversalBits.at(bits(control, 27, 24));
    surface.stride = bits(surface.stride, 9, 0) * 64;
  }
  if (!gpu.is(kLikeGen3)) surface.start = peek(gpu, plane + kPlaneSurface) & ~0xfffU;
  const std::uint32_t xy = peek(gpu, plane + kPlaneStartXy);
  surface.start += gpu.is(kWithDdi) ? bits(xy, 27, 16) * surface.stride + bits(xy, 12, 0) * surface.bytes()
                                    : peek(gpu, plane + kPlaneLinearOffset);
  return surface;
}

std::array<std::uint32_t, 256> read_palette(const Gpu& gpu, const Vga& vga) {
  const bool has_8_bits = (peek(gpu, (gpu.register_set & kWithPch) != 0 ? kCpuVgaControl : kVgaControl) & bit(20)) != 0;
  std::array<std::uint32_t, 256> colours{};
  for (std::size_t i = 0; i < vga.palette.size(); ++i) {
    colours.at(i / 3) =
        colours.at(i / 3) << 8U | (has_8_bits ? vga.palette.at(i) : widened(vga.palette.at(i) & 0x3fU, 6));
  }
  return colours;
}

std::uint32_t direct_colour(std::uint32_t value, unsigned depth) {
  if (depth == 32) return value & 0xffffffU;
  const unsigned green = depth - 10;
  return widened(value >> (5 + green) & 0x1fU, 5) << 16U | widened(value >> 5U & (bit(green) - 1), green) << 8U |
         widened(value & 0x1fU, 5);
}

// Where in the pipe's active area the source lies, on one axis.
struct Span {
  int start = 0;
  int length = 0;
};

std::pair<Span, Span> read_window(const Gpu& gpu, const Scanout& scanout) {
  const auto fitter = fitter_of(gpu.register_set, static_cast<unsigned>(scanout.pipe - 'A'));
  if ((gpu.register_set & kWithPch) != 0 && (peek(gpu, kFitterControlA + fitter) & kEnable) != 0) {
    const auto span = [&](unsigned low) {
      return Span{static_cast<int>(bits(peek(gpu, kFitterPositionA + fitter), low + 12, low)),
                  static_cast<int>(bits(peek(gpu, kFitterWindowA + fitter), low + 12, low))};
    };
    return {span(16), span(0)};
  }
  const Size size = scanout.scaled ? scanout.signal.active : scanout.source;
  return {{0, size.width}, {0, size.height}};
}

// For each of the panel's columns or lines, the source's that it shows, if any.
std::vector<std::optional<int>> sources_of(const Axis& panel, const AxisRegisters& pipe, int active, Span window,
                                           int source) {
  std::vector<std::optional<int>> sources = scan_axis(panel, pipe, active);
  for (std::optional<int>& count : sources) {
    const int place = count.value_or(-1) - window.start;
    count = place >= 0 && place < window.length ? std::optional(place * source / window.length) : std::nullopt;
  }
  return sources;
}

std::string_view why_not_rendered(const Scanout& scanout, const Timing& panel) {
  const Registers& sent = scanout.signal.registers;
  if (scanout.plane == Plane::vga) return "the panel shows a VGA mode";
  if (sent.horizontal.total + 1 != panel.horizontal.total() || sent.vertical.total + 1 != panel.vertical.total()) {
    return "the panel is not sent its own totals";
  }
  return {};
}

std::vector<std::string_view> assumptions_of(const Scanout& scanout, const Timing& panel) {
  const Registers& sent = scanout.signal.registers;
  const Registers native = registers_of(panel);
  std::vector<std::string_view> assumptions;
  if (sent.horizontal.sync_end != native.horizontal.sync_end || sent.vertical.sync_end != native.vertical.sync_end) {
    assumptions.emplace_back("the panel places the picture by its syncs, not by data enable alone");
  }
  if (scanout.scaled) {
    assumptions.emplace_back("the scaler takes the nearest pixel");
  } else if (scanout.source.width > scanout.signal.active.width) {
    assumptions.emplace_back("the pipe clips a source that is wider than its active area");
  }
  return assumptions;
}

}  // namespace

Picture black_picture(Size size) {
  return {size, std::vector<std::uint32_t>(static_cast<std::size_t>(size.width * size.height))};
}

View render_view(const Gpu& gpu, const Vga& vga, const VideoMemory& memory, const PanelState& state,
                 const Timing& panel) {
  const Size size = {panel.horizontal.active, panel.vertical.active};
  if (!is_renderable(size)) return {{}, "the panel has over 4096 pixels a side"};
  if (!state.scanout || state.scanout->plane == Plane::none) return {black_picture(size)};
  const Scanout& scanout = *state.scanout;
  if (gpu.register_set == chips) return {{size}, "the Chips 69000's picture is not modelled"};
  if (const std::string_view reason = why_not_rendered(scanout, panel); !reason.empty()) return {{size}, reason};
  const Surface surface = read_surface(gpu, static_cast<unsigned>(scanout.pipe - 'A'));
  if (surface.bits == 0) return {{size}, "the plane's format is not modelled"};

  const Signal& signal = scanout.signal;
  const auto [across, down] = read_window(gpu, scanout);
  const auto columns =
      sources_of(panel.horizontal, signal.registers.horizontal, signal.active.width, across, scanout.source.width);
  const auto lines =
      sources_of(panel.vertical, signal.registers.vertical, signal.active.height, down, scanout.source.height);
  const auto palette = read_palette(gpu, vga);
  View view{black_picture(size), {}, assumptions_of(scanout, panel)};
  Bytes row(static_cast<std::size_t>(scanout.source.width) * surface.bytes());
  Bytes row_above;
  for (int y = 0; y < size.height; ++y) {
    const auto& line = lines[static_cast<std::size_t>(y)];
    auto pixel = view.picture.pixels.begin() + y * size.width;
    if (!line) {
      row_above.clear();
      continue;
    }
    memory.read(surface.start + static_cast<std::uint32_t>(*line) * surface.stride, row);
    if (row == row_above) {  // as in the borders, which are most of a tall panel
      std::copy(pixel - size.width, pixel, pixel);
      continue;
    }
    row_above = row;
    for (const auto& column : columns) {
      if (column) {
        const std::uint8_t* bytes = &row[static_cast<unsigned>(*column) * surface.bytes()];
        std::uint32_t value = 0;
        for (unsigned i = surface.bytes(); i-- > 0;) value = value << 8U | bytes[i];
        *pixel = surface.bits == 8 ? palette[value & vga.pixel_mask] : direct_colour(value, surface.bits);
      }
      ++pixel;
    }
  }
  return view;
}

}  // namespace dtdgen::emulator
