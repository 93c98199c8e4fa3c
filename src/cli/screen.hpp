// `simulate --splash` and `--screenshot`. This joins src/picture and src/emulator, which do not know each other.
#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cli/session.hpp"
#include "emulator/boot/simulate.hpp"

namespace dtdgen {

std::vector<Option> screen_options();

// Puts the user's image into `options`, made up for its mode as `splash` would.
void load_splash(const Arguments& arguments, const emulator::Rom& rom, emulator::SimulationOptions& options,
                 Session& session);

// Comes before the verdict, as the picture of a failure is the one most wanted. Returns the report's line on it.
std::string write_screenshot(const Arguments& arguments, const emulator::Simulation& simulation, Session& session);

}  // namespace dtdgen
