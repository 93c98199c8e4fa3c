// What boot loaders, operating systems and a resume do to a locked display, played against dtdgen's own lock.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "emulator/boot/power.hpp"

namespace dtdgen::emulator {

constexpr std::uint16_t kLockCall = 0x5f70;  // with BX as one of these two
constexpr std::uint16_t kLockBx = 0x0100;
constexpr std::uint16_t kUnlockBx = 0x0000;

struct Trial {
  std::string_view name;    // "palette-calls", which is stable
  std::string_view action;  // what was done
  std::string fault = {};   // empty if it passed
};

// On a board that is locked, and shows a picture.
std::vector<Trial> try_lock(Board& board, const Timing& panel);

// Locks, resumes from S3, and then wants VBE mode `mode` on a lit panel.
Trial try_resume(Board& board, const Rom& rom, const SimulationOptions& options, int mode);

// Says that the board has stopped, if it has; else gives `fault`.
std::string unless_stopped(const Board& board, std::string fault);

// "in trial palette-calls, the picture changes", for each that failed.
std::vector<std::string> faults_of(const std::vector<Trial>& trials);

}  // namespace dtdgen::emulator
