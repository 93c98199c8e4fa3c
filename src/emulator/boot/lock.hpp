// Whether a ROM's display lock (INT 10h, AX=5F70h) protected the splash screen during a simulation.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "emulator/boot/simulate.hpp"

namespace dtdgen::emulator {

enum class Lock {
  held,    // nothing that Windows XP does got through, and a mode could be set again after the unlock
  absent,  // the ROM does not know the call
  broken,  // it has a lock, by its answer or by its behaviour, and the lock fails
};

std::string_view name_of(Lock lock);

struct LockResult {
  Lock state = Lock::absent;
  std::vector<std::string> faults;  // of a broken lock: "step xp-clear wrote 4096 bytes to video memory"
};

// For a simulation that ran to its end.
LockResult examine_lock(const Simulation& simulation);

// Of lock_trials.hpp. Code of 0.2.0 is known to fail them, and gets a warning for that when it is read.
std::vector<std::string> find_failed_trials(const Simulation& simulation);

}  // namespace dtdgen::emulator
