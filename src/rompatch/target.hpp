// The one place in an image that holds the panel's timing.
#pragma once

#include <optional>
#include <string>

#include "rompatch/image.hpp"

namespace dtdgen {

// Either a VBT that has slots, or a record of an IEGD table. It points into its Image.
struct Target {
  std::size_t offset = 0;  // of the VBT or the record
  const OptionRom* rom = nullptr;
  const VbtPart* vbt = nullptr;
  std::optional<IegdTable> table = {};  // from that record on: the native record first, then the hint's place
};

// --at and --layout. `at` may be the offset of a VBT, of a record, or of the ROM that holds one. It can also name a
// record that is not marked native, which is never chosen unasked.
struct TargetChoice {
  std::optional<std::size_t> at = {};
  const IegdLayout* layout = nullptr;
};

// Refuses, with the cause, where there is no such place, where there are several, and where its ROM is truncated.
Target choose_target(const Image& image, const TargetChoice& choice);

// "VBT CALISTOGA (BDB 129) at 0xae0, in the ROM Intel 8086:27a2 at 0x0"
std::string name_of(const Target& target);

}  // namespace dtdgen
