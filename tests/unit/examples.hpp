// Timings that several tests use.
#pragma once

#include <ostream>

#include "timing/timing.hpp"

namespace dtdgen {

// The native row of Intel's application note.
constexpr Timing kNoteTiming = {23760, {480, 101, 8, 11}, {640, 18, 2, 0}};
// VESA DMT 0x10.
constexpr Timing kXgaTiming = {65000, {1024, 24, 136, 160}, {768, 3, 6, 29}};

}  // namespace dtdgen
