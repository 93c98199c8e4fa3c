// The centre-pan hint, which fits a VESA mode into a panel's native timing without a scaler. The method is that of
// Intel's application note on start-up screens for portrait panels (November 2010); docs/boot-logo.md explains it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "timing/timing.hpp"

namespace dtdgen {

struct VesaMode {
  int number = 0;
  int width = 0;
  int height = 0;
  int bits_per_pixel = 8;
  bool operator==(const VesaMode&) const = default;
};

// "0x101 (640x480)"
std::string name_of(const VesaMode& mode);

// What `centre_pan.mode` or --mode says. An empty `mode` is "auto".
struct ModeChoice {
  std::optional<VesaMode> mode;
};

// Takes 0x101, 101h or 257, whether or not there is such a mode.
std::optional<std::int64_t> parse_mode_number(std::string_view text);

// Takes "auto", a number or a size (640x480, which is its 8-bit mode).
std::optional<ModeChoice> parse_mode(std::string_view text);
constexpr std::string_view kModeHelp =
    "give auto, 0x101 (640x480), 0x103 (800x600), 0x105 (1024x768), 0x107 (1280x1024), or 0x110 to 0x11b for more "
    "colours";

// Of the 8-bit modes no taller than the panel, the one nearest in width; the narrower on a tie.
std::optional<VesaMode> default_mode(const Timing& native);

struct CentrePan {
  VesaMode mode;
  int pixel_clock_khz = 0;
  int vsync_shift = 0;      // lines by which VSYNC comes earlier, and so the black lines above the picture
  int hsync_shift = 0;      // the same in pixels, for a mode that is narrower than the panel
  int clipped_columns = 0;  // of a mode that is wider
  Registers registers;      // the native ones, with the syncs moved
};

// For a mode that is no taller than the panel.
CentrePan centre_pan_of(const Timing& native, const VesaMode& mode, int pixel_clock_khz);

// For each of the panel's columns or lines, the one of the picture's `size` that is on the wire just then, if any.
// The panel starts one back porch after the sync ends. The pipe sends the picture from its count 0 until it blanks.
std::vector<std::optional<int>> scan_axis(const Axis& panel, const AxisRegisters& pipe, int size);

}  // namespace dtdgen
