// What the emulated panel shows, in words and as JSON.
#pragma once

#include <string>

#include "cli/reports/json.hpp"
#include "emulator/boot/verdict.hpp"

namespace dtdgen {

// Empty and null where no picture was drawn.
std::string picture_text(const emulator::Simulation& simulation, const emulator::Verdict& verdict,
                         bool shows_locked_steps);
Json picture_json(const emulator::Simulation& simulation, const emulator::Verdict& verdict);

}  // namespace dtdgen
