#include "firmware/rom_run.hpp"

#include "firmware/screen.hpp"

namespace dtdgen {
namespace {

// The OEM mode that an option ROM will draw in, where nothing else decides the mode that is simulated.
std::optional<int> mode_under_option_rom(const emulator::Rom& rom, const RunRequest& request) {
  if (!request.option_rom || request.mode || rom.resident) return std::nullopt;
  for (const VesaMode& mode : rom.oem_modes) {
    if (Resolution{mode.width, mode.height} == request.option_rom->logo.panel) return mode.number;
  }
  return std::nullopt;
}

}  // namespace

RomRun run_and_judge(const emulator::Rom& rom, const emulator::SimulationOptions& options,
                     const emulator::Expectation& expectation, Findings& findings) {
  emulator::Simulation simulation = emulator::simulate(rom, options);
  emulator::Verdict verdict = emulator::judge(simulation, expectation, findings);
  return {std::move(simulation), std::move(verdict)};
}

std::optional<int> clock_set_in(const RomRun& run) {
  for (const emulator::Step& step : run.simulation.steps) {
    if (step.id != emulator::StepId::post && step.panel.scanout) return step.panel.scanout->signal.pixel_clock_khz;
  }
  return std::nullopt;
}

ChosenRom choose_rom(const Firmware& firmware, const PlaceChoice& choice, Findings& findings) {
  const VideoPart* part = choose_part(firmware, roms_to_run(firmware, choice, findings), findings);
  const ByteView bytes = part != nullptr ? part->image.bytes : firmware.bytes();
  const std::string& file = part != nullptr ? part->image.file : firmware.tree.file;
  ChosenRom chosen{emulator::load_rom(bytes, file, choice.table.at, findings), part};
  chosen.offset = chosen.rom.offset;
  if (part != nullptr && !part->is_compressed()) chosen.offset += firmware.offset_of(*part);
  return chosen;
}

RomRun run_rom(const ChosenRom& chosen, const RunRequest& request, Findings& findings) {
  const emulator::Rom& rom = chosen.rom;
  const Panel* panel = request.panel ? &*request.panel : nullptr;
  emulator::SimulationOptions options = emulator::options_for(rom, panel);
  emulator::Expectation expectation = panel != nullptr ? emulator::expectation_of(*panel) : emulator::Expectation{};
  if (panel == nullptr && request.mode) options.mode = *request.mode;
  options.option_rom = request.option_rom;
  if (const auto oem_mode = request.oem_mode ? request.oem_mode : mode_under_option_rom(rom, request)) {
    options.mode = emulator::find_oem_mode(rom, *oem_mode);
    expectation.centre_pan.reset();
  }
  options.answers = request.answers;
  options.trace = request.traces;
  expectation.require_lock = request.requires_lock;
  if (request.logo) options.splash = splash_for(*request.logo, rom, options, findings);

  RomRun run = run_and_judge(rom, options, expectation, findings);
  run.simulation.rom_offset = chosen.offset;
  return run;
}

}  // namespace dtdgen
