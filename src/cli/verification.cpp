#include "cli/verification.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/reports/picture_report.hpp"
#include "cli/reports/simulation_report.hpp"

namespace dtdgen {

std::string verify_result(const Target& target, const Panel& panel, const Patch& patch,
                          const emulator::BiosAnswers& answers, Session& session) {
  const Image& image = target.image;
  if (target.rom == nullptr) {
    refuse("option-not-applicable", {image.file}, "--verify runs a ROM's code, and this panel table lies in no ROM",
           "leave it out");
  }
  const emulator::Rom rom = emulator::load_rom(patch.result, image.file, target.rom->offset, session.findings);
  if (patch.plan.is_other_slot && !answers.panel_slot) {
    session.findings.note(
        "sim-other-slot", {image.file},
        "the emulated system BIOS chooses no slot, so the ROM runs with its own, which may not be the one written",
        "--bios-slot gives the answer that the board's system BIOS gives");
  }
  emulator::Expectation expectation = emulator::expectation_of(panel);
  expectation.centre_pan = patch.plan.hint;
  emulator::SimulationOptions options = emulator::options_for(rom, &panel);
  options.answers = answers;
  if (patch.plan.added_mode && !patch.plan.hint && !patch.plan.centred_mode)
    options.mode = emulator::find_oem_mode(rom, *patch.plan.added_mode);
  const emulator::Simulation simulation = emulator::simulate(rom, options);
  const emulator::Verdict verdict = emulator::judge(simulation, expectation, session.findings);
  session.json()["verify"] = json_of(simulation, verdict);
  return fmt::format("\nSimulated with splash mode {}\n{}{}{}", name_of(options.mode),
                     session.findings.has_errors() ? checks_text(verdict) : "", picture_text(simulation, verdict),
                     outcome_text(verdict));
}

}  // namespace dtdgen
