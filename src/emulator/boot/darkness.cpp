#include "emulator/boot/darkness.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "emulator/boot/board_setup.hpp"
#include "rompatch/vbt/port_choice.hpp"
#include "support/text.hpp"

namespace dtdgen::emulator {
namespace {

bool was_asked(const Simulation& simulation, std::uint16_t hook) {
  return std::ranges::any_of(simulation.steps, [&](const Step& step) { return step.hook_calls.contains(hook); });
}

std::optional<DarkCause> blame_answers(const Rom& rom, const Simulation& simulation) {
  for (const auto& [hook, answer] : simulation.options.answers.given()) {
    SimulationOptions options = simulation.options;
    options.answers.hooks.erase(hook);
    if (hook == kPanelSlotHook) options.answers.panel_slot.reset();
    if (!was_asked(simulation, hook) || !lights_panel(rom, options)) continue;
    return DarkCause{fmt::format("the system BIOS answers INT 15h {:04X}h with {:04X}h", hook, answer),
                     "without that answer the ROM lights the panel in the emulator"};
  }
  return std::nullopt;
}

// Whether the ROM lights the panel after these edits, which are of one byte each.
bool lights_panel_after(const Rom& rom, const SimulationOptions& options, const std::vector<Edit>& edits) {
  Bytes bytes(rom.bytes.begin(), rom.bytes.end());
  for (const Edit& edit : edits) {
    if (edit.offset - rom.offset < bytes.size()) bytes[edit.offset - rom.offset] = edit.new_bytes.front();
  }
  Rom changed = rom;
  changed.bytes = bytes;
  return lights_panel(changed, options);
}

std::optional<DarkCause> blame_vbt(const Rom& rom, const Simulation& simulation) {
  const std::vector<BootObstacle> obstacles = obstacles_of(rom, simulation.options.answers);
  if (obstacles.empty()) return std::nullopt;
  if (obstacles.front().kind == BootObstacle::Kind::no_panel) {
    const std::string advice = port_advice(scan_image(rom.image, rom.file), rom.vbt->header);
    return DarkCause{"in its VBT, " + obstacles.front().cause,
                     advice.empty() ? "this ROM is for a board without a panel; take the ROM of a board that has one"
                                    : "this ROM is for a board without a panel; patch with " + advice + " to add one"};
  }
  std::vector<Edit> remedies;
  std::vector<std::string> causes;
  std::string help = "'dtdgen patch --panel-on' changes that, after which the ROM lights the panel in the emulator";
  for (const BootObstacle& obstacle : obstacles) {
    causes.push_back(obstacle.cause);
    remedies.push_back(obstacle.remedy.value());
    if (obstacle.kind == BootObstacle::Kind::panel_off && was_asked(simulation, kActivePanelHook)) {
      help += "\nor, if the board's system BIOS names the panel (INT 15h 5F51h), give its answer with --bios-panel";
    }
  }
  if (!lights_panel_after(rom, simulation.options, remedies)) return std::nullopt;
  return DarkCause{"in its VBT, " + join(causes, ", and "), help};
}

std::optional<DarkCause> blame_edid(const Rom& rom, const Simulation& simulation) {
  if (simulation.edid != EdidPreference::in_file || !rom.edid_flag) return std::nullopt;
  const std::size_t at = rom.edid_flag->offset;
  const auto cleared = static_cast<std::uint8_t>(rom.bytes[at] & ~rom.edid_flag->mask);
  if (!lights_panel_after(rom, simulation.options, {{rom.offset + at, {rom.bytes[at]}, {cleared}, {}}}))
    return std::nullopt;
  return DarkCause{
      "in its VBT, block 40 prefers the panel's EDID; the emulated panel has none, and this ROM does not "
      "fall back on its slot",
      "'dtdgen patch --ignore-edid' changes that, after which the ROM lights the panel in the emulator"};
}

}  // namespace

std::optional<DarkCause> find_dark_cause(const Rom& rom, const Simulation& simulation) {
  if (std::ranges::any_of(simulation.steps, [](const Step& step) { return step.panel.scanout.has_value(); })) {
    return std::nullopt;
  }
  for (const auto blame : {blame_answers, blame_vbt, blame_edid}) {
    if (auto cause = blame(rom, simulation)) return cause;
  }
  return std::nullopt;
}

void report_dark_cause(const Simulation& simulation, Findings& findings) {
  const DarkCause& dark = simulation.dark_cause.value();
  findings.error("sim-panel-dark", {simulation.file}, "the ROM never lit the panel: " + dark.cause, dark.help);
  if (simulation.stop) {
    findings.note(
        "sim-panel-dark", {simulation.file},
        fmt::format("with no display to drive, the ROM did not return from step {}", simulation.steps.back().name));
  }
}

void report_unused_answers(const Simulation& simulation, Findings& findings) {
  for (const auto& [hook, answer] : simulation.options.answers.given()) {
    const bool sets_straps = simulation.device.register_set == chips && hook == kPanelSlotHook;
    if (sets_straps || was_asked(simulation, hook)) continue;
    findings.warning("sim-answer-unused", {simulation.file},
                     fmt::format("the ROM never called INT 15h {:04X}h, so that answer changed nothing", hook),
                     "a VBT can switch each hook off; the ROM then follows its own table on a board too");
  }
}

}  // namespace dtdgen::emulator
