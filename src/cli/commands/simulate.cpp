#include "emulator/boot/simulate.hpp"

#include <nlohmann/json.hpp>

#include "cli/bios_options.hpp"
#include "cli/commands.hpp"
#include "cli/panel_input.hpp"
#include "cli/part_choice.hpp"
#include "cli/reports/picture_report.hpp"
#include "cli/reports/simulation_report.hpp"
#include "cli/screen.hpp"
#include "emulator/boot/verdict.hpp"
#include "rompatch/image.hpp"

namespace dtdgen {
namespace {

// The number that --mode gives, if it is past VESA's own.
std::optional<int> oem_mode_number(const Arguments& arguments) {
  constexpr int kLastModeNumber = 0x1ff;
  const auto number = parse_mode_number(arguments.value("--mode").value_or(""));
  if (!number || *number < kFirstOemModeNumber || *number > kLastModeNumber) return std::nullopt;
  return static_cast<int>(*number);
}

void run_simulate(const Arguments& arguments, Session& session) {
  for (const char* key : {"rom", "part", "mode", "steps", "stop", "checks", "picture", "lock", "verdict", "screenshot"})
    session.json()[key] = nullptr;
  const std::optional<int> oem_mode = oem_mode_number(arguments);
  const PanelRequest request = oem_mode ? PanelRequest{} : panel_request(arguments);
  const std::optional<std::size_t> at = arguments.number("--at", 0, kImageLimit.bytes);
  const Bytes image = session.read(arguments["ROM"], kImageLimit);
  const Firmware firmware(image, display_name(arguments["ROM"]));
  const VideoPart* part = choose_part(firmware, roms_to_run(firmware, arguments, session.findings), session.findings);
  session.json()["part"] = part != nullptr ? Json(part->number) : Json();
  const emulator::Rom rom = part != nullptr
                                ? emulator::load_rom(part->image.bytes, part->image.file, at, session.findings)
                                : emulator::load_rom(image, firmware.tree.file, at, session.findings);

  std::optional<Panel> panel;
  if (const auto path = arguments.value("--panel")) panel = load_panel(*path, request, session);
  emulator::SimulationOptions options = emulator::options_for(rom, panel ? &*panel : nullptr);
  emulator::Expectation expectation = panel ? emulator::expectation_of(*panel) : emulator::Expectation{};
  if (!panel && request.mode && request.mode->mode) options.mode = *request.mode->mode;
  if (oem_mode) {
    options.mode = emulator::find_oem_mode(rom, *oem_mode);
    expectation.centre_pan.reset();
  }
  options.answers = bios_answers(arguments);
  options.trace = arguments.has("--trace");
  expectation.require_lock = arguments.has("--require-lock");

  load_splash(arguments, rom, options, session);
  emulator::Simulation simulation = emulator::simulate(rom, options);
  // In the report, a ROM that is not packed goes by its offset in the file.
  if (part != nullptr && part->packed_in() == nullptr)
    simulation.rom_offset += flash::offset_in(image, part->image.bytes);
  const std::string screenshot = write_screenshot(arguments, simulation, session);
  const emulator::Verdict verdict = emulator::judge(simulation, expectation, session.findings);
  if (session.wants_json) {
    session.json().update(json_of(simulation, verdict));
  } else {
    session.text = text_of(simulation) + checks_text(verdict) + picture_text(simulation, verdict) +
                   outcome_text(verdict) + screenshot;
  }
}

}  // namespace

Command simulate_command() {
  return {"simulate",
          "Run a video ROM in an emulator and show what the panel would be sent",
          joined({{{"ROM", "", "The video ROM, or a flash image that holds it"},
                   {"--panel", "PANEL", "Check the result against this panel file"},
                   {"--mode", "M",
                    "Set this mode: a VESA one to centre-pan (0x101, 640x480 or auto), or an OEM mode such as 0x160"},
                   {"--require-lock", "", "Fail if the ROM has no display lock"},
                   {"--trace", "", "List the register writes of each step"},
                   part_option(),
                   {"--at", "OFFSET", "Where the ROM starts, in an image that holds several"},
                   format_option()},
                  screen_options(),
                  bios_options()}),
          {"dtdgen simulate vbios.rom", "dtdgen simulate vbios.patched.rom --panel panel.yaml --require-lock"},
          run_simulate};
}

}  // namespace dtdgen
