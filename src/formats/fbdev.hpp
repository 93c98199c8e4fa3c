// What Linux's two framebuffer formats share: the clock as a period in whole picoseconds.
#pragma once

#include <cstdint>

#include "timing/candidate.hpp"
#include "timing/panel.hpp"

namespace dtdgen {

// The nearest period. Says so where it does not lead back to the same kHz.
std::int64_t period_ps(const Panel& panel, Findings& findings);

// The reverse. Says so where the period is not a whole number of kHz.
void set_clock_period(Candidate& candidate, Stated picoseconds);

// Both formats need a colour depth, which a panel file does not state.
constexpr int kFramebufferDepth = 32;

}  // namespace dtdgen
