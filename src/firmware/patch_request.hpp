// What a patch of a firmware is asked for.
#pragma once

#include <memory>

#include "emulator/pc/bios_answers.hpp"
#include "firmware/part_choice.hpp"
#include "picture/logo.hpp"
#include "rompatch/options.hpp"
#include "timing/panel.hpp"

namespace dtdgen {

struct PatchRequest {
  PanelRequest panel;
  PlaceChoice place;
  PatchOptions options;
  bool repacks = false;   // every copy, compressed or not, with the image's checksums
  bool verifies = false;  // each ROM, in the emulator
  emulator::BiosAnswers answers = {};
  std::shared_ptr<const Logo> logo = {};            // for each ROM to draw at boot
  std::optional<std::size_t> most_logo_bytes = {};  // where the flash image has less room than the ROM
};

// The request with everything that its parts imply.
PatchRequest with_implications(PatchRequest request);

// For a standalone VBT beside a ROM: without what only a ROM's code can do.
PatchRequest for_vbt_beside_rom(PatchRequest request);

}  // namespace dtdgen
