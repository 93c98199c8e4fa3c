#include "picture/splash.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "cli/commands.hpp"
#include "cli/panel_input.hpp"
#include "picture/bmp.hpp"
#include "picture/stb.hpp"
#include "rompatch/resident/placement.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

struct SplashRequest {
  std::string output;
  std::optional<std::string> preview;
  Columns columns = Columns::left;
  int depth = 8;
  int margin = kDefaultMargin;
};

// All that the report tells.
struct SplashResult {
  Splash splash;
  Bytes bmp = {};
  std::size_t palette_size = 0;  // both 0 with 24 bits
  std::size_t colours_found = 0;
};

SplashRequest splash_request(const Arguments& arguments) {
  if (arguments.has("--portrait-boot") && arguments.has("--columns"))
    cannot_run("usage", {}, "--portrait-boot keeps the centre columns, so it takes no --columns");
  const std::string columns = replace_all(
      arguments.value("--columns").value_or(arguments.has("--portrait-boot") ? "centre" : "left"), "center", "centre");
  const auto* const named = std::find(kColumnsNames.begin(), kColumnsNames.end(), columns);
  return {.output = arguments["--output"],
          .preview = arguments.value("--preview"),
          .columns = static_cast<Columns>(named - kColumnsNames.begin()),
          .depth = arguments.value("--depth") == "24" ? 24 : 8,
          .margin = static_cast<int>(arguments.number("--margin", 0, kMostImageSide).value_or(kDefaultMargin))};
}

const CentrePan& hint_for_splash(const Panel& panel) {
  if (panel.centre_pan) return *panel.centre_pan;
  refuse("splash-needs-mode", panel.sheet.place_of({Direction::vertical, AxisPart::active}),
         fmt::format("this {}x{} panel has no centre-pan hint, so the splash has no mode",
                     panel.native.horizontal.active, panel.native.vertical.active),
         default_mode(panel.native) ? "give --mode auto, or the VESA mode that the system BIOS sets"
                                    : "a splash needs a panel of at least 480 lines");
}

// Everything that could stop the second file, so that the first is not left on its own.
void check_splash_outputs(const SplashRequest& request, const Panel& panel, const Session& session) {
  session.check_output(request.output);
  if (!request.preview) return;
  const int width = panel.native.horizontal.active;
  const int height = panel.native.vertical.active;
  if (!is_within_image_limits(width, height)) {
    refuse("image-too-large", {*request.preview},
           fmt::format("the preview would be {}x{} pixels; the limit is {} on a side and {} million in all", width,
                       height, kMostImageSide, kMostImagePixels / 1'000'000),
           "leave --preview out");
  }
  if (same_destination(request.output, *request.preview)) {
    cannot_run("usage", {}, fmt::format("-o and --preview both name {}", quote(request.output)),
               "give each its own file");
  }
  session.check_output(*request.preview);
  for (const std::string& path : {request.output, *request.preview}) {
    if (path != "-") check_writable(path);
  }
}

// Leaves the splash with the colours that the BMP has.
SplashResult encode_splash(Splash splash, int depth) {
  SplashResult result{std::move(splash)};
  if (depth == 24) {
    result.bmp = encode_bmp(result.splash.image);
    return result;
  }
  const IndexedBitmap indexed = with_palette(result.splash.image);
  result.splash.image = true_colour_of(indexed);
  result.bmp = encode_bmp(indexed);
  result.palette_size = indexed.palette.size();
  result.colours_found = indexed.colours_found;
  return result;
}

std::string rect_text(const Rect& area) {
  return fmt::format("{}x{} in columns {}-{}, lines {}-{}", area.width, area.height, area.x, area.x + area.width - 1,
                     area.y, area.y + area.height - 1);
}

Json rect_json(const Rect& area) {
  return {{"x", area.x}, {"y", area.y}, {"width", area.width}, {"height", area.height}};
}

std::string splash_text(const SplashRequest& request, const Panel& panel, const Logo& logo,
                        const SplashResult& result) {
  constexpr std::array<std::string_view, 3> kKept = {"the left columns, which the stock centre-pan keeps",
                                                     "the centre columns", "the columns that left and centre share"};
  const CentrePan& hint = hint_for_splash(panel);
  const Splash& splash = result.splash;
  std::string colours = fmt::format("{} bits", request.depth);
  if (result.palette_size > 0) colours += ", " + counted(static_cast<long long>(result.palette_size), "colour");
  if (result.colours_found > result.palette_size) colours += fmt::format(" (reduced from {})", result.colours_found);
  const auto name = [](const std::string& path) { return path == "-" ? "<stdout>" : printable(path); };

  std::string text = fmt::format("{}, mode {}\n", printable(panel.sheet.name), name_of(hint.mode));
  text += fmt::format(
      "  image       {}x{} {}, {}\n", logo.image.width, logo.image.height, logo.format,
      splash.logo.width == logo.image.width && splash.logo.height == logo.image.height ? "not scaled" : "scaled down");
  text += fmt::format("  visible     {} ({})\n  logo        {}\n\n", rect_text(splash.visible),
                      hint.clipped_columns > 0 ? kKept[static_cast<std::size_t>(request.columns)] : "none clipped",
                      rect_text(splash.logo));
  text += fmt::format("Wrote {}: {}x{} BMP, {}\n", name(request.output), hint.mode.width, hint.mode.height, colours);
  if (!request.preview) return text;
  return text + fmt::format("Wrote {}: {}x{} PNG of what the panel shows\n", name(*request.preview),
                            panel.native.horizontal.active, panel.native.vertical.active);
}

void add_splash_json(Json& json, const SplashRequest& request, const Panel& panel, const Logo& logo,
                     const SplashResult& result) {
  const Splash& splash = result.splash;
  json["panel"] = panel.sheet.name;
  json["centre_pan"] = json_of(hint_for_splash(panel));
  json["image"] = {{"format", logo.format}, {"width", logo.image.width}, {"height", logo.image.height}};
  json["columns"] = kColumnsNames[static_cast<std::size_t>(request.columns)];
  json["visible"] = rect_json(splash.visible);
  json["logo"] = rect_json(splash.logo);
  json["lit_pixels_cut_off"] = splash.lit_cut_off;
  json["output"] = {{"file", request.output},
                    {"width", splash.image.width},
                    {"height", splash.image.height},
                    {"depth", request.depth},
                    {"colours", result.palette_size > 0 ? Json(result.palette_size) : Json()},
                    {"colours_reduced", result.colours_found > result.palette_size}};
  if (!request.preview) return;
  json["preview"] = {
      {"file", *request.preview}, {"width", panel.native.horizontal.active}, {"height", panel.native.vertical.active}};
}

void run_splash(const Arguments& arguments, Session& session) {
  for (const char* key :
       {"panel", "centre_pan", "image", "columns", "visible", "logo", "lit_pixels_cut_off", "output", "preview"}) {
    session.json()[key] = nullptr;
  }
  const SplashRequest request = splash_request(arguments);
  Datasheet sheet = load_datasheet(arguments["--panel"], session);
  if (arguments.has("--portrait-boot")) ask_for_portrait_boot(sheet);
  const Panel panel = load_panel(std::move(sheet), panel_request(arguments), session);
  const CentrePan& hint = hint_for_splash(panel);
  const Bytes file = session.read(arguments["IMAGE"], kLogoFileLimit);
  check_splash_outputs(request, panel, session);
  const Logo logo = read_logo(file, display_name(arguments["IMAGE"]), session.findings);
  const SplashResult result =
      encode_splash(compose_splash(logo, hint, request.columns, request.margin, session.findings), request.depth);
  if (request.depth > 8 && hint.mode.bits_per_pixel == 8) {
    session.findings.note("splash-depth", {},
                          fmt::format("the BMP has 24 bits a pixel, but mode {} has 8", name_of(hint.mode)),
                          "the system BIOS has to convert it, or set a deeper mode of that size");
  }

  std::vector<std::pair<std::string, Bytes>> outputs = {{request.output, result.bmp}};
  if (request.preview) {
    outputs.emplace_back(*request.preview,
                         encode_png(panel_view(result.splash.image, panel.native, hint, request.columns)));
    // A write to a pipe or a device can still fail, so that goes first. Else the BMP, which is what gets flashed, is
    // last.
    if (request.output != "-" && (!file_exists(request.output) || is_regular_file(request.output)))
      std::swap(outputs.front(), outputs.back());
  }
  for (const auto& [path, bytes] : outputs) session.write(path, bytes);

  if (session.wants_json) {
    add_splash_json(session.json(), request, panel, logo, result);
  } else {
    session.text = splash_text(request, panel, logo, result);
  }
}

}  // namespace

Command splash_command() {
  return {"splash",
          "Make the boot splash for a centre-panned panel, and preview it",
          {{"IMAGE", "", "The logo: PNG, BMP or JPEG"},
           {.names = "--panel", .value = "PANEL", .help = "The panel file", .is_required = true},
           {.names = "-o,--output", .value = "OUT", .help = "The BMP file to write", .is_required = true},
           {"--preview", "PNG", "Also write what the panel will show"},
           mode_option(),
           {"--portrait-boot", "", "For a ROM that was patched with this flag, which keeps the centre columns"},
           {"--columns",
            "WHICH",
            "The columns that the firmware keeps (left by default; both suits either firmware)",
            {"left", "centre", "center", "both"}},
           {"--depth", "BITS", "The BMP's bits a pixel (8 by default)", {"8", "24"}},
           {"--margin", "N", fmt::format("The least black around the logo, in pixels ({} by default)", kDefaultMargin)},
           format_option()},
          {"dtdgen splash logo.png --panel panel.yaml -o splash.bmp --preview preview.png",
           "dtdgen splash logo.png --panel panel.yaml --columns both --mode 0x112 --depth 24 -o splash.bmp"},
          run_splash};
}

}  // namespace dtdgen
