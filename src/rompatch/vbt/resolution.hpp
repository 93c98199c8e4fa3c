// The size of a panel or a mode in pixels, as a VBT states it beside a timing.
#pragma once

#include <string>

#include "timing/timing.hpp"

namespace dtdgen {

struct Resolution {
  int width = 0;
  int height = 0;
  bool operator==(const Resolution&) const = default;
};

inline Resolution active_size(const Timing& timing) {
  return {timing.horizontal.active, timing.vertical.active};
}

// "640x480"
inline std::string name_of(Resolution resolution) {
  return std::to_string(resolution.width) + "x" + std::to_string(resolution.height);
}

}  // namespace dtdgen
