// The part of the verdict that is about pixels, and about the code that dtdgen adds.
#pragma once

#include "emulator/boot/picture_check.hpp"
#include "emulator/boot/simulate.hpp"
#include "support/finding.hpp"

namespace dtdgen::emulator {

struct PictureVerdict {
  Corner corner;  // where the picture should lie
  bool is_right = false;
};

// Whether the splash mode is one that the ROM's resident code centres.
bool is_resident_mode(const Simulation& simulation);

// For a splash mode that should lie unscaled in the middle of the panel. Of a wider one, a centre-pan may keep the
// left columns instead. Empty if nothing was drawn or rendered.
std::optional<PictureVerdict> check_picture(const Simulation& simulation, bool has_lock, Findings& findings);

// For a simulation with a `logo_boot`. The lock's trials are judged with the lock.
PictureVerdict check_logo_boot(const Simulation& simulation, Findings& findings);

void report_probe(const Simulation& simulation, Findings& findings);

}  // namespace dtdgen::emulator
