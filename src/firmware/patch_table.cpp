#include "firmware/patch_table.hpp"

#include <algorithm>

#include "emulator/boot/port_check.hpp"
#include "firmware/logo_fit.hpp"
#include "rompatch/resident/placement.hpp"

namespace dtdgen {
namespace {

RomRun verify(const PatchedTable& table, const PatchRequest& request, Findings& findings) {
  const emulator::BiosAnswers& answers = request.answers;
  const Target& target = *table.target;
  const Plan& plan = table.patch.plan;
  const std::string& file = target.image.file;
  if (target.rom == nullptr) {
    refuse("option-not-applicable", {file}, "--verify runs a ROM's code, and this panel table lies in no ROM",
           "leave it out");
  }
  const emulator::Rom rom = emulator::load_rom(table.patch.result, file, target.rom->offset, findings);
  if (plan.is_other_slot && !answers.panel_slot) {
    findings.note(
        "sim-other-slot", {file},
        "the emulated system BIOS chooses no slot, so the ROM runs with its own, which may not be the one written",
        "--bios-slot gives the answer that the board's system BIOS gives");
  }
  emulator::Expectation expectation = emulator::expectation_of(table.panel);
  expectation.centre_pan = plan.hint;
  emulator::SimulationOptions options = emulator::options_for(rom, &table.panel);
  options.answers = answers;
  if (plan.added_mode && !plan.hint && !plan.centred_mode)
    options.mode = emulator::find_oem_mode(rom, *plan.added_mode);
  RomRun run = run_and_judge(rom, options, expectation, findings);
  const std::optional<PanelPort> port = request.options.port;
  if (port && !emulator::check_port(run.simulation, *port, findings)) run.verdict.outcome = emulator::Outcome::mismatch;
  return run;
}

}  // namespace

std::optional<PatchedTable> patch_table(const TargetPtr& target, PatchRequest request, Datasheet sheet,
                                        Findings& findings) {
  target->infer_platform(request.panel, request.options, sheet);
  const std::size_t logo_bytes = request.logo ? require_room_for_logo(*target) : 0;
  fit_datasheet(sheet, *target, request.options, findings);
  std::optional<Panel> panel = work_out(std::move(sheet), request.panel, findings);
  findings.sort_by_position();
  if (!panel || findings.has_errors()) return std::nullopt;

  if (request.logo) {
    const LogoRoom room{active_size(panel->native), std::min(logo_bytes, request.most_logo_bytes.value_or(logo_bytes))};
    request.options.logo = std::make_shared<PackedLogo>(fit_logo(*request.logo, room, findings));
  }
  std::optional<Patch> patch = make_patch(*target, *panel, request.options, findings);
  if (!patch) return std::nullopt;
  PatchedTable table{target, std::move(*panel), std::move(*patch)};
  if (request.options.logo) table.logo_bytes = request.options.logo->bytes.size();
  if (request.verifies) table.run = verify(table, request, findings);
  return table;
}

bool can_run(const PatchedTable& table) {
  const Target& target = *table.target;
  if (target.rom == nullptr) return false;
  try {
    Findings ignored;
    emulator::load_rom(table.patch.result, target.image.file, target.rom->offset, ignored);
    return true;
  } catch (const Failure&) {
    return false;
  }
}

}  // namespace dtdgen
