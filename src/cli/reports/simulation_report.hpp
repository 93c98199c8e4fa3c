// A simulation and its verdict, as text and as JSON. `simulate` and `patch --verify` both report with these.
#pragma once

#include <string>

#include "cli/reports/detail.hpp"
#include "cli/reports/json.hpp"
#include "firmware/rom_run.hpp"

namespace dtdgen {

// In full, the steps, with their register writes if those were traced, each distinct thing that the panel was sent, and
// the comparisons field by field. In brief, the signals and what is wrong. Both end with verdict_text().
std::string text_of(const RomRun& run, Detail detail);
// Empty unless a comparison failed. In brief, only its wrong rows.
std::string failed_checks_text(const emulator::Verdict& verdict, Detail detail);
// The picture, the logo, the lock and the outcome.
std::string verdict_text(const RomRun& run, Detail detail);

// An object with the keys "rom", "mode", "steps", "stop", "checks", "picture", "boot_logo", "trials", "lock" and
// "verdict".
Json json_of(const RomRun& run);

}  // namespace dtdgen
