// Uses the modes of --portrait-boot's code in the ways that the boot itself does not: at the other depths, with the
// flag bits, through the window function and the linear framebuffer. Only VBE's answers and the pixels are trusted.
#pragma once

#include <string>
#include <vector>

#include "emulator/boot/lock_trials.hpp"

namespace dtdgen::emulator {

struct ProbeResult {
  std::vector<std::string> faults;
  std::vector<std::string> limits;  // that are no fault of the code
  std::vector<Trial> lock_trials;
};

// For a ROM with that code, on a board that is unlocked, with a panel that is built for `panel`.
ProbeResult probe_resident_code(Board& board, const Rom& rom, const SimulationOptions& options, const Timing& panel);

}  // namespace dtdgen::emulator
