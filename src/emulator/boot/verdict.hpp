// Judges a simulation. What is wrong goes to the findings; the verdict keeps the comparisons for a report.
//
//   const Rom rom = load_rom(bytes, file, at, findings);
//   const Simulation simulation = simulate(rom, options_for(rom, &panel));
//   const Verdict verdict = judge(simulation, expectation_of(panel), findings);
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "emulator/boot/lock.hpp"
#include "emulator/boot/picture_verdict.hpp"
#include "emulator/boot/settings_check.hpp"
#include "emulator/boot/signal_check.hpp"
#include "emulator/boot/simulate.hpp"
#include "support/finding.hpp"
#include "timing/panel.hpp"

namespace dtdgen::emulator {

struct Expectation {
  const Panel* panel = nullptr;              // without it, only a ROM that stops, stays dark or leaks can fail
  std::optional<CentrePan> centre_pan = {};  // of the mode that was simulated
  bool require_lock = false;
};

// The splash screen's mode is the centre-pan mode that was asked for, else that of the ROM's resident code, else the
// panel's default one. `panel` may be null.
SimulationOptions options_for(const Rom& rom, const Panel* panel);

// Expects the centre-pan only if the panel file or the command line asked for it. It points to `panel`.
Expectation expectation_of(const Panel& panel);

struct Check {
  std::string_view subject;  // "native" or "centre-pan"
  std::string_view step;     // the first one that sent the panel this signal
  std::vector<FieldCheck> fields;
};

enum class Outcome {
  not_run,   // the emulator could not run the ROM to the end, which says nothing about the ROM on a real board
  dark,      // it left the panel dark
  mismatch,  // it lit the panel, and something is not as expected
  lit,       // it lit the panel, and there was no timing to expect
  pass,
};

std::string_view name_of(Outcome outcome);

struct Verdict {
  Outcome outcome = Outcome::not_run;
  std::optional<Lock> lock;  // empty unless the ROM lit the panel
  std::vector<Check> checks;
  std::vector<SettingCheck> settings;
  std::optional<PictureVerdict> picture;  // that the system BIOS drew
  std::optional<PictureVerdict> logo;     // that a ROM drew by itself
};

// Adds an error to `findings` unless the outcome is `lit` or `pass`.
Verdict judge(const Simulation& simulation, const Expectation& expectation, Findings& findings);

}  // namespace dtdgen::emulator
