// A simulation and its verdict, as text and as JSON. `simulate` and `patch --verify` both report with these.
#pragma once

#include <string>

#include "cli/reports/json.hpp"
#include "emulator/boot/simulate.hpp"
#include "emulator/boot/verdict.hpp"

namespace dtdgen {

// The steps, with their register writes if those were traced, then each distinct thing that the panel was sent.
std::string text_of(const emulator::Simulation& simulation);
// The comparisons field by field.
std::string checks_text(const emulator::Verdict& verdict);
// One line for the lock and one for the outcome.
std::string outcome_text(const emulator::Verdict& verdict);

// An object with the keys "rom", "mode", "steps", "stop", "checks", "picture", "lock" and "verdict".
Json json_of(const emulator::Simulation& simulation, const emulator::Verdict& verdict);

}  // namespace dtdgen
