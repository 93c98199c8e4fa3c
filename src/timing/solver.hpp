// The solver: porches and a clock within the datasheet's ranges that the platform can make. docs/clocks.md gives
// its measure of "nearest".
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "support/finding.hpp"
#include "timing/axis_room.hpp"
#include "timing/datasheet.hpp"
#include "timing/platform.hpp"

namespace dtdgen {

// A refresh or line rate that is further than this from the one stated contradicts it.
constexpr double kMostRateError = 0.05;

// The timing nearest to `start`, which is complete()'s. The active size never changes. Without a port any clock in
// 10 kHz steps will do. Where there is no answer, an error names the constraint in the way.
std::optional<Timing> solve(const Datasheet& sheet, const Timing& start, const std::optional<Port>& port,
                            Freedom freedom, Findings& findings);

// The refresh that the solver aims for.
double wanted_refresh_hz(const Datasheet& sheet, const Timing& start);

}  // namespace dtdgen
