// Pictures into and out of the emulator. This joins src/picture and src/emulator, which do not know each other.
#pragma once

#include <optional>
#include <string>

#include "firmware/rom_run.hpp"

namespace dtdgen {

// The logo made up for the simulation's mode, as `splash` would. Empty for a mode that is not rendered.
std::optional<emulator::Picture> splash_for(const Logo& logo, const emulator::Rom& rom,
                                            const emulator::SimulationOptions& options, Findings& findings);

enum class ScreenshotTime {
  usual,  // after the locked steps; for a ROM without a lock, after the drawing
  after_draw,
  after_locked_steps,
};

struct Screenshot {
  Bytes png;
  bool is_rendered = false;  // else it is grey stripes
};

// Empty, with a warning, where there is nothing to show. `file` is for the findings.
std::optional<Screenshot> take_screenshot(const RomRun& run, ScreenshotTime time, const std::string& file,
                                          Findings& findings);

}  // namespace dtdgen
