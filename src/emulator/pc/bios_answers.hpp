// What a board's system BIOS tells the video ROM through INT 15h. A question without an answer here is refused, so
// that the ROM follows its own tables.
#pragma once

#include <optional>

namespace dtdgen::emulator {

struct BiosAnswers {
  std::optional<int> panel_slot = {};  // 5F40h; counted from 0
};

}  // namespace dtdgen::emulator
