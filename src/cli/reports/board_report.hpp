// The parts of a simulation's report that are not about the timing: the panel's settings and the system BIOS's hooks.
#pragma once

#include <string>

#include "cli/reports/json.hpp"
#include "emulator/boot/verdict.hpp"

namespace dtdgen {

// The settings that text mode programmed, and the hooks that the ROM called. Each is left out where there are none.
std::string board_text(const emulator::Simulation& simulation);
// Empty where the panel file states no setting.
std::string setting_checks_text(const emulator::Verdict& verdict);

Json hook_calls_json(const emulator::HookCalls& calls);
// In the form of a check of a timing.
Json setting_checks_json(const emulator::Verdict& verdict);

}  // namespace dtdgen
