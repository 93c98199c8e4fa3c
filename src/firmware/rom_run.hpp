// Running a firmware's video ROM in the emulator, and judging it.
#pragma once

#include <optional>

#include "emulator/boot/simulate.hpp"
#include "emulator/boot/verdict.hpp"
#include "firmware/part_choice.hpp"
#include "picture/logo.hpp"

namespace dtdgen {

struct RomRun {
  emulator::Simulation simulation;
  emulator::Verdict verdict;
};

RomRun run_and_judge(const emulator::Rom& rom, const emulator::SimulationOptions& options,
                     const emulator::Expectation& expectation, Findings& findings);

// The pixel clock that the panel gets in text mode. Empty where it stays dark.
std::optional<int> clock_set_in(const RomRun& run);

struct ChosenRom {
  emulator::Rom rom;
  const VideoPart* part = nullptr;  // null where the file was taken as it lies
  std::size_t offset = 0;           // in the file; or in its part, if that is compressed
};

ChosenRom choose_rom(const Firmware& firmware, const PlaceChoice& choice, Findings& findings);

struct RunRequest {
  std::optional<Panel> panel = {};           // to hold the ROM against
  std::optional<VesaMode> mode = {};         // of the splash screen; a panel's own comes first
  std::optional<int> oem_mode = {};          // the number of one of the ROM's, to set in place of that
  std::optional<Logo> logo = {};             // to draw in place of the test picture
  std::optional<SplashRom> option_rom = {};  // to start after the video ROM
  emulator::BiosAnswers answers = {};
  bool traces = false;
  bool requires_lock = false;
};

RomRun run_rom(const ChosenRom& chosen, const RunRequest& request, Findings& findings);

}  // namespace dtdgen
