// What a patch of a firmware is asked for.
#pragma once

#include "emulator/pc/bios_answers.hpp"
#include "firmware/part_choice.hpp"
#include "rompatch/options.hpp"
#include "timing/panel.hpp"

namespace dtdgen {

struct PatchRequest {
  PanelRequest panel;
  PlaceChoice place;
  PatchOptions options;
  bool repacks = false;   // every copy, packed or not, with the image's sums
  bool verifies = false;  // each ROM, in the emulator
  emulator::BiosAnswers answers = {};
};

// The request with everything that its parts imply.
PatchRequest with_implications(PatchRequest request);

// For a lone VBT beside a ROM: without what only a ROM's code can do.
PatchRequest for_vbt_beside_rom(PatchRequest request);

}  // namespace dtdgen
