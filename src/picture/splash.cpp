#include "picture/splash.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <vector>

#include "support/text.hpp"

namespace dtdgen {
namespace {

Rect visible_part(const CentrePan& hint, Columns columns) {
  const int kept = hint.mode.width - hint.clipped_columns;
  const int first = columns == Columns::left ? 0 : hint.clipped_columns / 2;
  const Rect visible = {first, 0, columns == Columns::both ? kept - first : kept, hint.mode.height};
  if (visible.width <= 0) {
    refuse("splash-no-room", {},
           fmt::format("the left columns of mode {} are 0-{} and the centre ones {}-{}, so none is in both",
                       name_of(hint.mode), kept - 1, first, first + kept - 1),
           "choose a narrower mode, or --columns left or centre");
  }
  return visible;
}

}  // namespace

Rect within_margin(const Rect& visible, int margin) {
  const Rect inner = {visible.x + margin, visible.y + margin, visible.width - 2 * margin, visible.height - 2 * margin};
  if (inner.width > 0 && inner.height > 0) return inner;
  refuse("splash-no-room", {},
         fmt::format("a margin of {} leaves nothing of the visible {}x{}", counted(margin, "pixel"), visible.width,
                     visible.height),
         fmt::format("give --margin {} or less", (std::min(visible.width, visible.height) - 1) / 2));
}

void warn_of_blank_splash(const std::string& file, Findings& findings) {
  findings.warning("splash-blank", {file}, "every pixel of the splash is black",
                   "transparency goes over black, so a black logo vanishes; use its light version");
}

Splash compose_splash(const Logo& logo, const CentrePan& hint, Columns columns, int margin, Findings& findings) {
  Splash splash{.image = black_bitmap(hint.mode.width, hint.mode.height), .visible = visible_part(hint, columns)};
  const Rect whole = splash.image.whole();
  const Rect room = logo.image.whole() == whole ? whole : within_margin(splash.visible, margin);
  const Bitmap scaled = scaled_to_fit(logo.image, room.width, room.height);
  splash.logo = {room.x + (room.width - scaled.width) / 2, room.y + (room.height - scaled.height) / 2, scaled.width,
                 scaled.height};
  for (int y = 0; y < scaled.height; ++y) {
    std::copy_n(&scaled.at(0, y), scaled.width, &splash.image.at(splash.logo.x, splash.logo.y + y));
  }

  const int lit = count_lit(splash.image, whole);
  splash.lit_cut_off = lit - count_lit(splash.image, splash.visible);
  if (splash.lit_cut_off > 0) {
    findings.warning("splash-clipped", {logo.file},
                     fmt::format("{} of {} would be cut off: only columns {}-{} are visible",
                                 counted(splash.lit_cut_off, "lit pixel"), lit, splash.visible.x,
                                 splash.visible.x + splash.visible.width - 1),
                     "an image of the mode's size is taken as it is; crop it to the logo to have it fitted");
  }
  if (lit == 0) warn_of_blank_splash(logo.file, findings);
  return splash;
}

Bitmap panel_view(const Bitmap& picture, const Timing& native, const CentrePan& hint, Columns columns) {
  const int plane_offset = columns == Columns::centre ? hint.clipped_columns / 2 : 0;
  const auto across = scan_axis(native.horizontal, hint.registers.horizontal, picture.width - plane_offset);
  Bitmap view{native.horizontal.active, native.vertical.active, {}};
  view.pixels.reserve(view.index_of(0, view.height));
  for (const auto& line : scan_axis(native.vertical, hint.registers.vertical, picture.height)) {
    for (const auto& column : across) {
      view.pixels.push_back(line && column ? picture.at(plane_offset + *column, *line) : Rgb{});
    }
  }
  return view;
}

}  // namespace dtdgen
