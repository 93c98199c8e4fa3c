// `patch --verify`: the patched ROM in the emulator, before anything is written.
#pragma once

#include <string>

#include "cli/session.hpp"
#include "emulator/pc/bios_answers.hpp"
#include "rompatch/patch.hpp"

namespace dtdgen {

// Returns the report's part on that; what does not pass is an error in the findings.
std::string verify_result(const Target& target, const Panel& panel, const Patch& patch,
                          const emulator::BiosAnswers& answers, Session& session);

}  // namespace dtdgen
