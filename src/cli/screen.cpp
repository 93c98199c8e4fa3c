#include "cli/screen.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "picture/palette.hpp"
#include "picture/splash.hpp"
#include "picture/stb.hpp"
#include "support/text.hpp"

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

}  // namespace

std::vector<Option> screen_options() {
  return {{"--splash", "IMAGE", "Draw this PNG, BMP or JPEG in place of the test picture"},
          {"--screenshot", "PNG", "Write what the panel shows at the end of the locked steps"},
          {"--screenshot-after", "STEP", "Or after another step, as for a ROM without a lock", {"draw", "locked"}}};
}

void load_splash(const Arguments& arguments, const emulator::Rom& rom, emulator::SimulationOptions& options,
                 Session& session) {
  if (arguments.has("--screenshot-after") && !arguments.has("--screenshot"))
    cannot_run("usage", {}, "--screenshot-after needs --screenshot");
  const auto path = arguments.value("--splash");
  if (!path) return;
  const Logo logo = read_logo(session.read(*path, kLogoFileLimit), display_name(*path), session.findings);
  if (!emulator::is_renderable({options.mode.width, options.mode.height})) return;
  CentrePan hint{options.mode};
  if (options.panel) hint.clipped_columns = std::max(options.mode.width - options.panel->horizontal.active, 0);
  Bitmap image =
      compose_splash(logo, hint, rom.resident ? Columns::centre : Columns::left, kDefaultMargin, session.findings)
          .image;
  if (options.mode.bits_per_pixel == 8) image = true_colour_of(with_palette(image));
  emulator::Picture& picture = options.splash.emplace(emulator::Picture{{image.width, image.height}, {}});
  for (const Rgb& pixel : image.pixels)
    picture.pixels.push_back(static_cast<std::uint32_t>(pixel.red << 16 | pixel.green << 8 | pixel.blue));
}

std::string write_screenshot(const Arguments& arguments, const emulator::Simulation& simulation, Session& session) {
  const auto path = arguments.value("--screenshot");
  if (!path) return {};
  const bool is_after_draw = arguments.value("--screenshot-after") == "draw";
  const emulator::View& view = is_after_draw ? simulation.splash_view : simulation.locked_view;
  if (!emulator::is_renderable(view.picture.size)) {
    session.findings.warning("sim-not-rendered", {*path},
                             fmt::format("no screenshot was written: {}",
                                         simulation.stop ? "the ROM did not get that far" : view.not_rendered_because));
    return {};
  }
  session.write(*path, encode_png(view.is_rendered() ? bitmap_of(view.picture) : hatched(view.picture.size)));
  session.json()["screenshot"] = {{"file", *path}, {"rendered", view.is_rendered()}};
  if (!view.is_rendered()) {
    const bool has_earlier = !is_after_draw && simulation.splash_view.is_rendered();
    session.findings.warning(
        "sim-not-rendered", {*path},
        fmt::format("the screenshot is only grey stripes: {}, which is not rendered", view.not_rendered_because),
        has_earlier ? "--screenshot-after draw shows the splash before a mode set replaced it" : "");
  }
  return fmt::format("Wrote {}: {}\n", *path == "-" ? "standard output" : printable(*path),
                     view.is_rendered() ? "what the panel shows" : "grey stripes");
}

}  // namespace dtdgen
