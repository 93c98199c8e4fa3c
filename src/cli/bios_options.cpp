#include "cli/bios_options.hpp"

#include "rompatch/vbt/panels.hpp"

namespace dtdgen {

std::vector<Option> bios_options() {
  return {{"--bios-slot", "N", "The panel slot that the emulated system BIOS names (INT 15h 5F40h), counted from 0"}};
}

emulator::BiosAnswers bios_answers(const Arguments& arguments) {
  emulator::BiosAnswers answers;
  if (const auto slot = arguments.number("--bios-slot", 0, kSlotCount - 1))
    answers.panel_slot = static_cast<int>(*slot);
  return answers;
}

}  // namespace dtdgen
