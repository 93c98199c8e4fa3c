// The options with which `simulate` and `patch --verify` stand in for a board's system BIOS.
#pragma once

#include <vector>

#include "cli/command.hpp"
#include "emulator/pc/bios_answers.hpp"

namespace dtdgen {

std::vector<Option> bios_options();
emulator::BiosAnswers bios_answers(const Arguments& arguments);

}  // namespace dtdgen
