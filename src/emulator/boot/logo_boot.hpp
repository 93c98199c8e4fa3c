// The boot of a machine whose video ROM or option ROM draws a logo by itself. The system BIOS does nothing for it but
// start the boot with INT 19h.
#pragma once

#include <optional>
#include <vector>

#include "emulator/boot/lock_trials.hpp"
#include "rompatch/resident/stored_logo.hpp"

namespace dtdgen::emulator {

struct LogoBoot {
  StoredLogo logo;
  bool is_in_option_rom = false;
  std::optional<Picture> expected;  // the logo as dtdgen unpacks it; empty if it is damaged
  bool is_drawn = false;            // INT 19h left the panel in a graphics mode
  bool has_stopped = false;         // before that boot reached the system BIOS
  View view;                        // after INT 19h
  View locked_view;                 // after the trials of the lock
  std::vector<Trial> boot_trials;   // of the handlers of INT 18h and 19h
  std::vector<Trial> lock_trials;
};

// The logo that gets to be drawn, or null. An option ROM hooks INT 19h later, so it comes first.
const StoredLogo* logo_drawn_by(const Rom& rom, const SimulationOptions& options);

// For a ROM with such a logo, from a machine as its POST left it, on a panel that is built for `panel`.
LogoBoot play_logo_boot(Machine after_post, const Rom& rom, const SimulationOptions& options, const Timing& panel);

}  // namespace dtdgen::emulator
