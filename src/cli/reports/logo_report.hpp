// The boot with a logo that a ROM draws by itself, and the trials of dtdgen's lock, in words and as JSON.
#pragma once

#include <string>

#include "cli/reports/json.hpp"
#include "firmware/rom_run.hpp"

namespace dtdgen {

// Empty and null where no such boot was played.
std::string logo_boot_text(const RomRun& run);
Json logo_boot_json(const RomRun& run);

// A row for each trial; empty where there were none.
std::string trials_text(const emulator::Simulation& simulation);
Json trials_json(const emulator::Simulation& simulation);

}  // namespace dtdgen
