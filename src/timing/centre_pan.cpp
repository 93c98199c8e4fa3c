#include "timing/centre_pan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "support/number.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

// VBE 3.0, "VBE Mode Numbers". The 8-bit modes come first, narrowest first.
constexpr std::array<VesaMode, 16> kVesaModes = {{
    {0x101, 640, 480, 8},
    {0x103, 800, 600, 8},
    {0x105, 1024, 768, 8},
    {0x107, 1280, 1024, 8},
    {0x110, 640, 480, 15},
    {0x111, 640, 480, 16},
    {0x112, 640, 480, 24},
    {0x113, 800, 600, 15},
    {0x114, 800, 600, 16},
    {0x115, 800, 600, 24},
    {0x116, 1024, 768, 15},
    {0x117, 1024, 768, 16},
    {0x118, 1024, 768, 24},
    {0x119, 1280, 1024, 15},
    {0x11a, 1280, 1024, 16},
    {0x11b, 1280, 1024, 24},
}};

void move_sync_earlier(AxisRegisters& axis, int shift) {
  axis.sync_start -= shift;
  axis.sync_end -= shift;
}

}  // namespace

std::string name_of(const VesaMode& mode) {
  return fmt::format("{:#x} ({}x{})", mode.number, mode.width, mode.height);
}

std::optional<std::int64_t> parse_mode_number(std::string_view text) {
  const std::string word = replace_all(to_lower(text), " ", "");
  return parse_integer(word.ends_with('h') ? "0x" + word.substr(0, word.size() - 1) : word);
}

std::optional<ModeChoice> parse_mode(std::string_view text) {
  const std::string word = replace_all(replace_all(to_lower(text), " ", ""), "×", "x");
  if (word == "auto") return ModeChoice{};
  const auto number = parse_mode_number(word);
  for (const VesaMode& mode : kVesaModes) {
    if (number ? *number == mode.number : word == fmt::format("{}x{}", mode.width, mode.height)) {
      return ModeChoice{mode};
    }
  }
  return std::nullopt;
}

std::optional<VesaMode> default_mode(const Timing& native) {
  const auto distance = [&](const VesaMode& mode) { return std::abs(mode.width - native.horizontal.active); };
  std::optional<VesaMode> best;
  for (const VesaMode& mode : kVesaModes) {
    if (mode.height <= native.vertical.active && (!best || distance(mode) < distance(*best))) best = mode;
  }
  return best;
}

CentrePan centre_pan_of(const Timing& native, const VesaMode& mode, int pixel_clock_khz) {
  // Both sizes are counts. Taking the panel's from its minus-one register instead would give 79 lines for 80.
  CentrePan hint{.mode = mode,
                 .pixel_clock_khz = pixel_clock_khz,
                 .vsync_shift = (native.vertical.active - mode.height) / 2,
                 .hsync_shift = std::max(native.horizontal.active - mode.width, 0) / 2,
                 .clipped_columns = std::max(mode.width - native.horizontal.active, 0),
                 .registers = registers_of(native)};
  move_sync_earlier(hint.registers.vertical, hint.vsync_shift);
  move_sync_earlier(hint.registers.horizontal, hint.hsync_shift);
  return hint;
}

std::vector<std::optional<int>> scan_axis(const Axis& panel, const AxisRegisters& pipe, int size) {
  std::vector<std::optional<int>> sources;
  for (int position = 0; position < panel.active; ++position) {
    const int count = (pipe.sync_end + 1 + panel.back_porch + position) % (pipe.total + 1);
    sources.push_back(count < size && count <= pipe.blank_start ? std::optional(count) : std::nullopt);
  }
  return sources;
}

}  // namespace dtdgen
