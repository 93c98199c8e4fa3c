#include "picture/splash.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "cli/commands.hpp"
#include "cli/panel_input.hpp"
#include "firmware/logo_fit.hpp"
#include "picture/bmp.hpp"
#include "picture/stb.hpp"
#include "rompatch/resident/placement.hpp"
#include "rompatch/resident/splash_rom.hpp"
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
  for (const char* option : {"--mode", "--portrait-boot", "--columns", "--depth"}) {
    if (!arguments.has("--option-rom") || !arguments.has(option)) continue;
    cannot_run("usage", {},
               fmt::format("{} is for the BMP; the option ROM draws in a mode of the panel's size", option),
               "leave it out");
  }
  if (arguments.has("--portrait-boot") && arguments.has("--columns"))
    cannot_run("usage", {}, "--portrait-boot keeps the centre columns, so it takes no --columns");
  const std::string columns = replace_all(
      arguments.value("--columns").value_or(arguments.has("--portrait-boot") ? "centre" : "left"), "center", "centre");
  const auto* const named = std::find(kColumnsNames.begin(), kColumnsNames.end(), columns);
  const int usual_margin = arguments.has("--option-rom") ? 0 : kDefaultMargin;
  return {.output = arguments["--output"],
          .preview = arguments.value("--preview"),
          .columns = static_cast<Columns>(named - kColumnsNames.begin()),
          .depth = arguments.value("--depth") == "24" ? 24 : 8,
          .margin = static_cast<int>(arguments.number("--margin", 0, kMostImageSide).value_or(usual_margin))};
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
  session.check_second_output(request.output, *request.preview, "-o and --preview both name");
}

// Leaves the splash with the colours that the BMP has.
SplashResult encode_splash(Splash splash, int depth) {
  SplashResult result{std::move(splash)};
  if (depth == 24) {
    result.bmp = encode_bmp(result.splash.image);
    return result;
  }
  const IndexedBitmap indexed = with_palette(result.splash.image, kMostSplashColours);
  result.splash.image = true_colour_of(indexed);
  result.bmp = encode_bmp(with_colours_from(indexed, kFirstLogoEntry));
  result.palette_size = indexed.palette.size();
  result.colours_found = indexed.colours_found;
  return result;
}

// A write to a pipe or a device can still fail, so that goes first. Else the file that gets flashed is last.
void write_splash_outputs(const SplashRequest& request, ByteView output, const Bitmap& preview, Session& session) {
  const bool is_stream = request.output == "-" || (file_exists(request.output) && !is_regular_file(request.output));
  if (is_stream) session.write(request.output, output);
  if (request.preview) session.write(*request.preview, encode_png(preview));
  if (!is_stream) session.write(request.output, output);
}

std::string output_name(const std::string& path) {
  return path == "-" ? "<stdout>" : printable(path);
}

std::string image_line(const Logo& logo, const Rect& placed) {
  const bool is_scaled = placed.width != logo.image.width || placed.height != logo.image.height;
  return fmt::format("  image       {}x{} {}, {}\n", logo.image.width, logo.image.height, logo.format,
                     is_scaled ? "scaled down" : "not scaled");
}

std::string preview_line(const SplashRequest& request, const Panel& panel) {
  if (!request.preview) return {};
  return fmt::format("Wrote {}: {} PNG of what the panel shows\n", output_name(*request.preview),
                     name_of(active_size(panel.native)));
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

  std::string text = fmt::format("{}, mode {}\n", printable(panel.sheet.name), name_of(hint.mode));
  text += image_line(logo, splash.logo);
  text += fmt::format("  visible     {} ({})\n  logo        {}\n\n", rect_text(splash.visible),
                      hint.clipped_columns > 0 ? kKept[static_cast<std::size_t>(request.columns)] : "none clipped",
                      rect_text(splash.logo));
  text +=
      fmt::format("Wrote {}: {}x{} BMP, {}\n", output_name(request.output), hint.mode.width, hint.mode.height, colours);
  return text + preview_line(request, panel);
}

// What the reports on a BMP and on an option ROM share.
void add_common_json(Json& json, const SplashRequest& request, const Panel& panel, const Logo& logo) {
  json["panel"] = panel.sheet.name;
  json["image"] = {{"format", logo.format}, {"width", logo.image.width}, {"height", logo.image.height}};
  if (!request.preview) return;
  json["preview"] = {
      {"file", *request.preview}, {"width", panel.native.horizontal.active}, {"height", panel.native.vertical.active}};
}

void add_splash_json(Json& json, const SplashRequest& request, const Panel& panel, const SplashResult& result) {
  const Splash& splash = result.splash;
  json["centre_pan"] = json_of(hint_for_splash(panel));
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
}

void make_bmp(const SplashRequest& request, const Panel& panel, const Logo& logo, Session& session) {
  const CentrePan& hint = hint_for_splash(panel);
  const SplashResult result =
      encode_splash(compose_splash(logo, hint, request.columns, request.margin, session.findings), request.depth);
  if (request.depth > 8 && hint.mode.bits_per_pixel == 8) {
    session.findings.note("splash-depth", {},
                          fmt::format("the BMP has 24 bits a pixel, but mode {} has 8", name_of(hint.mode)),
                          "the system BIOS has to convert it, or set a deeper mode of that size");
  }
  const Bitmap preview =
      request.preview ? panel_view(result.splash.image, panel.native, hint, request.columns) : Bitmap{};
  write_splash_outputs(request, result.bmp, preview, session);
  add_splash_json(session.json(), request, panel, result);
  session.text = splash_text(request, panel, logo, result);
}

void make_option_rom(const SplashRequest& request, const Panel& panel, const Logo& logo, Session& session) {
  const Resolution size = active_size(panel.native);
  if (std::max(size.width, size.height) > kMostLogoSide) {
    refuse("option-not-applicable", {},
           fmt::format("--option-rom takes a panel of at most {} pixels a side, not {}", kMostLogoSide, name_of(size)));
  }
  const Rect area = within_margin({0, 0, size.width, size.height}, request.margin);
  const LogoRoom room{{area.width, area.height}, room_in_splash_rom(), true};
  const PackedLogo packed = fit_logo(logo, room, session.findings);
  const Bytes rom = make_splash_rom(packed, size);
  write_splash_outputs(request, rom, request.preview ? panel_with_logo(packed, size) : Bitmap{}, session);

  const Rect placed = {(size.width - packed.width) / 2, (size.height - packed.height) / 2, packed.width, packed.height};
  const std::size_t room_left = room.bytes - packed.bytes.size();
  session.json()["logo"] = rect_json(placed);
  session.json()["option_rom"] = {
      {"file", request.output}, {"size", rom.size()}, {"colours", packed.colours}, {"room_left", room_left}};
  session.text =
      fmt::format("{}, {}\n", printable(panel.sheet.name), name_of(size)) + image_line(logo, placed) +
      fmt::format("  logo        {}, {}\n\n", rect_text(placed), counted(packed.colours, "colour")) +
      fmt::format("Wrote {}: a legacy option ROM of {} bytes; {} of room left\n", output_name(request.output),
                  rom.size(), counted(static_cast<long long>(room_left), "byte")) +
      preview_line(request, panel);
  session.next_step =
      fmt::format("patch the video BIOS with --add-mode, and try the pair with 'dtdgen simulate IMAGE --option-rom {}'",
                  request.output == "-" ? "ROM" : printable(request.output));
}

void run_splash(const Arguments& arguments, Session& session) {
  for (const char* key : {"panel", "centre_pan", "image", "columns", "visible", "logo", "lit_pixels_cut_off", "output",
                          "option_rom", "preview"}) {
    session.json()[key] = nullptr;
  }
  const SplashRequest request = splash_request(arguments);
  Datasheet sheet = load_datasheet(panel_or_default(arguments, "--panel"), session);
  if (arguments.has("--portrait-boot")) ask_for_portrait_boot(sheet);
  const Panel panel = load_panel(std::move(sheet), panel_request(arguments), session);
  const Bytes file = session.read(arguments["IMAGE"], kLogoFileLimit);
  check_splash_outputs(request, panel, session);
  const Logo logo = read_logo(file, display_name(arguments["IMAGE"]), session.findings);
  if (arguments.has("--option-rom")) {
    make_option_rom(request, panel, logo, session);
  } else {
    make_bmp(request, panel, logo, session);
  }
  add_common_json(session.json(), request, panel, logo);
}

}  // namespace

Command splash_command() {
  return {
      "splash",
      "Make a boot logo into an option ROM that draws it, or into a BMP for the system BIOS",
      {{"IMAGE", "", "The logo: PNG, BMP or JPEG"},
       {"--panel", "PANEL", "The panel file; by default ./panel.yaml"},
       {.names = "-o,--output", .value = "OUT", .help = "The BMP or option ROM to write", .is_required = true},
       {"--option-rom", "", "Write a legacy option ROM that draws the logo at boot and locks it"},
       {"--preview", "PNG", "Also write what the panel will show"},
       mode_option(),
       {"--portrait-boot", "", "For a ROM that was patched with this flag, which keeps the centre columns"},
       {"--columns",
        "WHICH",
        "The columns that the firmware keeps (left by default; both suits either firmware)",
        {"left", "centre", "center", "both"}},
       {"--depth", "BITS", "The BMP's bits a pixel (8 by default)", {"8", "24"}},
       {"--margin", "N",
        fmt::format("The least black around the logo, in pixels ({} by default; 0 with --option-rom)", kDefaultMargin)},
       format_option()},
      {"dtdgen splash logo.png --option-rom -o splash.rom",
       "dtdgen splash logo.png --panel panel.yaml -o splash.bmp --preview preview.png",
       "dtdgen splash logo.png --panel panel.yaml --columns both --mode 0x112 --depth 24 -o splash.bmp"},
      run_splash};
}

}  // namespace dtdgen
