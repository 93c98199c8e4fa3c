// Which chip a firmware image is for, and what follows from that.
#pragma once

#include <string_view>

#include "rompatch/target.hpp"
#include "timing/platform.hpp"

namespace dtdgen {

// Whether the stock VBIOS centre-pans a mode whose size stands in the slot as its resolution.
enum class StockCentrePan {
  no,
  expected,  // the same generation as those that do, but none of its ROMs has been run
  measured,  // in the emulator
};

struct Chip {
  std::string_view title;
  std::string_view vbt_name;  // how the VBT's platform name starts
  std::string_view devices;   // PCI device ids, each with a space on each side
  std::string_view platform;  // the name in timing/platform.hpp, where its clocks are known
  StockCentrePan centre_pan;
};

// By the VBT's name, which is the more reliable: a Skylake ROM may carry Haswell's PCI id. An IEGD ROM has only the
// id. Null for a chip that is not in the table.
const Chip* chip_of(const Target& target);
const Chip* chip_of(const Vbt& vbt);
const Chip* chip_of(const OptionRom& rom);

// Whether the stock VBIOS of a VBT target can centre-pan.
bool can_centre_pan(const Target& target);

// The platform whose LVDS clocks apply to a panel with that interface in this target; or null.
const Platform* infer_platform(const Target& target, std::optional<int> slot, std::optional<Interface> interface);

}  // namespace dtdgen
