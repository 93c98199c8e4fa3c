// Finds out why a ROM never lit the panel, by booting it again without each suspect.
#pragma once

#include <optional>
#include <string>

#include "emulator/boot/rom.hpp"
#include "support/finding.hpp"

namespace dtdgen::emulator {

struct Simulation;

struct DarkCause {
  std::string cause;
  std::string help;
};

// Empty if the panel was lit in any step, or if neither the system BIOS's answers nor the VBT explain it.
std::optional<DarkCause> find_dark_cause(const Rom& rom, const Simulation& simulation);

// For a simulation that has such a cause.
void report_dark_cause(const Simulation& simulation, Findings& findings);

// Warns of each answer that the user gave and the ROM never asked for.
void report_unused_answers(const Simulation& simulation, Findings& findings);

}  // namespace dtdgen::emulator
