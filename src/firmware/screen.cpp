#include "firmware/screen.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "firmware/logo_fit.hpp"
#include "picture/palette.hpp"
#include "picture/splash.hpp"
#include "picture/stb.hpp"

namespace dtdgen {
namespace {

Bitmap bitmap_of(const emulator::Picture& picture) {
  Bitmap bitmap{picture.size.width, picture.size.height, {}};
  bitmap.pixels.reserve(picture.pixels.size());
  for (const std::uint32_t pixel : picture.pixels) {
    bitmap.pixels.push_back({static_cast<std::uint8_t>(pixel >> 16U), static_cast<std::uint8_t>(pixel >> 8U),
                             static_cast<std::uint8_t>(pixel)});
  }
  return bitmap;
}

// Grey stripes, which nobody takes for a dark panel or for a splash.
Bitmap hatched(emulator::Size size) {
  Bitmap bitmap = black_bitmap(size.width, size.height);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) bitmap.at(x, y) = (x + y) / 16 % 2 == 0 ? Rgb{96, 96, 96} : Rgb{144, 144, 144};
  }
  return bitmap;
}

// An image that fits a palette as it is may be the very BMP that a system BIOS shows, so it keeps its colours.
Bitmap in_palette_colours(const Bitmap& image, const std::string& file, Findings& findings) {
  const ColourCensus census = census_of(image);
  const std::size_t colours = census.colours.size();
  if (colours > kPaletteSize) return true_colour_of(with_palette(census, kMostSplashColours));
  if (colours > kMostSplashColours) {
    findings.warning("splash-low-colours", {file},
                     fmt::format("the image has {} colours, so some lie in palette entries 1 to 63, which Linux's "
                                 "console changes in spite of the lock",
                                 colours),
                     fmt::format("'dtdgen splash' makes a BMP of at most {} colours", kMostSplashColours));
  }
  return image;
}

// The logo that a ROM draws by itself comes first, unless the user gave a picture for the system BIOS to draw.
const emulator::View& view_for_screenshot(const emulator::Simulation& simulation, bool is_after_draw) {
  if (simulation.logo_boot && !simulation.options.splash)
    return is_after_draw ? simulation.logo_boot->view : simulation.logo_boot->locked_view;
  return is_after_draw ? simulation.splash_view : simulation.locked_view;
}

}  // namespace

std::optional<emulator::Picture> splash_for(const Logo& logo, const emulator::Rom& rom,
                                            const emulator::SimulationOptions& options, Findings& findings) {
  if (!emulator::is_renderable({options.mode.width, options.mode.height})) return std::nullopt;
  CentrePan hint{options.mode};
  if (options.panel) hint.clipped_columns = std::max(options.mode.width - options.panel->horizontal.active, 0);
  const Columns columns = rom.resident ? Columns::centre : Columns::left;
  Bitmap image = compose_splash(logo, hint, columns, kDefaultMargin, findings).image;
  if (options.mode.bits_per_pixel == 8) image = in_palette_colours(image, logo.file, findings);
  emulator::Picture picture{{image.width, image.height}, {}};
  for (const Rgb& pixel : image.pixels)
    picture.pixels.push_back(static_cast<std::uint32_t>(pixel.red << 16 | pixel.green << 8 | pixel.blue));
  return picture;
}

std::optional<Screenshot> take_screenshot(const RomRun& run, ScreenshotTime time, const std::string& file,
                                          Findings& findings) {
  const emulator::Simulation& simulation = run.simulation;
  const bool has_no_lock = run.verdict.lock == emulator::Lock::absent;
  const bool is_after_draw = time == ScreenshotTime::after_draw || (time == ScreenshotTime::usual && has_no_lock);
  const emulator::View& view = view_for_screenshot(simulation, is_after_draw);
  if (!emulator::is_renderable(view.picture.size)) {
    findings.warning("sim-not-rendered", {file},
                     fmt::format("no screenshot was written: {}",
                                 simulation.stop ? "the ROM did not get that far" : view.not_rendered_because));
    return std::nullopt;
  }
  if (view.is_rendered()) return Screenshot{encode_png(bitmap_of(view.picture)), true};
  const bool has_earlier = !is_after_draw && simulation.splash_view.is_rendered();
  findings.warning(
      "sim-not-rendered", {file},
      fmt::format("the screenshot is only grey stripes: {}, which is not rendered", view.not_rendered_because),
      has_earlier ? "'dtdgen simulate --screenshot-after draw' shows the splash before a mode set replaced it" : "");
  return Screenshot{encode_png(hatched(view.picture.size)), false};
}

}  // namespace dtdgen
