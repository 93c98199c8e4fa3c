#include <nlohmann/json.hpp>

#include "cli/bios_options.hpp"
#include "cli/commands.hpp"
#include "cli/image_input.hpp"
#include "cli/panel_input.hpp"
#include "cli/reports/simulation_report.hpp"
#include "cli/screenshot_file.hpp"

namespace dtdgen {
namespace {

constexpr SizeLimit kOptionRomLimit = {kMiB, "an option ROM"};

// The number that --mode gives, if it is past VESA's own.
std::optional<int> oem_mode_number(const Arguments& arguments) {
  constexpr int kLastModeNumber = 0x1ff;
  const auto number = parse_mode_number(arguments.value("--mode").value_or(""));
  if (!number || *number < kFirstOemModeNumber || *number > kLastModeNumber) return std::nullopt;
  return static_cast<int>(*number);
}

RunRequest run_request(const Arguments& arguments, Session& session) {
  RunRequest request{.oem_mode = oem_mode_number(arguments),
                     .answers = bios_answers(arguments),
                     .traces = arguments.has("--trace"),
                     .requires_lock = arguments.has("--require-lock")};
  const PanelRequest panel = request.oem_mode ? PanelRequest{} : panel_request(arguments);
  if (panel.mode) request.mode = panel.mode->mode;
  if (const auto path = arguments.value("--panel")) request.panel = load_panel(*path, panel, session);
  if (const auto path = arguments.value("--splash"))
    request.logo = read_logo(session.read(*path, kLogoFileLimit), display_name(*path), session.findings);
  if (const auto path = arguments.value("--option-rom"))
    request.option_rom = read_splash_rom(session.read(*path, kOptionRomLimit), display_name(*path));
  return request;
}

ScreenshotTime screenshot_time(const Arguments& arguments) {
  const auto step = arguments.value("--screenshot-after");
  if (!step) return ScreenshotTime::usual;
  if (!arguments.has("--screenshot")) cannot_run("usage", {}, "--screenshot-after needs --screenshot");
  return step == "draw" ? ScreenshotTime::after_draw : ScreenshotTime::after_locked_steps;
}

void run_simulate(const Arguments& arguments, Session& session) {
  for (const char* key : {"rom", "part", "mode", "steps", "stop", "checks", "picture", "boot_logo", "trials", "lock",
                          "verdict", "screenshot"})
    session.json()[key] = nullptr;
  const ScreenshotTime time = screenshot_time(arguments);
  const PlaceChoice choice = place_choice(arguments);
  const Bytes bytes = session.read(arguments["ROM"], kImageLimit);
  const Firmware firmware(bytes, display_name(arguments["ROM"]));
  const ChosenRom chosen = choose_rom(firmware, choice, session.findings);
  session.json()["part"] = chosen.part != nullptr ? Json(chosen.part->number) : Json();

  const RomRun run = run_rom(chosen, run_request(arguments, session), session.findings);
  const auto screenshot = arguments.value("--screenshot");
  const std::string screenshot_line = screenshot ? write_screenshot(run, time, *screenshot, session) : "";
  if (session.wants_json) {
    session.json().update(json_of(run));
  } else {
    session.text = text_of(run, detail_of(arguments)) + screenshot_line;
  }
}

}  // namespace

Command simulate_command() {
  return {
      "simulate",
      "Run a video ROM in an emulator and show what the panel would be sent",
      joined({{{"ROM", "", "The video ROM, or a flash image that holds it"},
               {"--panel", "PANEL", "Check the result against this panel file"},
               {"--mode", "M",
                "Set this mode: a VESA one to centre-pan (0x101, 640x480 or auto), or an OEM mode such as 0x160"},
               {"--require-lock", "", "Fail if the ROM has no display lock"},
               {"--trace", "", "List the register writes of each step; implies -v"},
               part_option(),
               {"--at", "OFFSET", "Where the ROM starts, in an image that holds several"},
               verbose_option(),
               format_option()},
              {{"--option-rom", "ROM", "Start this ROM of 'splash --option-rom' after the video ROM"},
               {"--splash", "IMAGE", "Have the system BIOS draw this PNG, BMP or JPEG in place of the test picture"},
               {"--screenshot", "PNG",
                "Write what the panel shows after the locked steps; without a lock, after the drawing"},
               {"--screenshot-after", "STEP", "Or after this step", {"draw", "locked"}}},
              bios_options()}),
      {"dtdgen simulate vbios.rom", "dtdgen simulate vbios.patched.rom --panel panel.yaml --require-lock"},
      run_simulate};
}

}  // namespace dtdgen
