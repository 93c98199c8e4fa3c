// A datasheet worked out: the step from its values to the timing that every command uses.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "support/finding.hpp"
#include "timing/centre_pan.hpp"
#include "timing/datasheet.hpp"
#include "timing/platform.hpp"

namespace dtdgen {

// What the command line adds to the panel file, and overrides in it.
struct PanelRequest {
  std::optional<ModeChoice> mode = {};
  const Platform* platform = nullptr;
  // Used where neither the request nor the file names a platform. Real ROMs go beyond the documented limits, so
  // what breaks a limit of this one is only a warning.
  const Platform* inferred_platform = nullptr;
  bool solve = false;
};

struct RealClock {
  Port port;
  Divisors divisors;
  bool is_inferred = false;

  [[nodiscard]] double error_percent(const Timing& wanted) const {
    return 100.0 * (divisors.clock_khz - wanted.pixel_clock_khz) / wanted.pixel_clock_khz;
  }
};

// One value that the solver changed.
struct Move {
  std::string figure;
  std::string from;
  std::string to;
  std::string reason;
};

struct Panel {
  Datasheet sheet;  // after solving, with the solved values as its typical ones
  Timing native;
  std::optional<CentrePan> centre_pan;  // for a portrait panel, or on request
  bool centre_pan_is_asked = false;     // by the file or the command line
  std::optional<RealClock> clock;
  std::vector<Move> moves;
};

// Completes, solves and checks. Empty where no timing follows from the values. A panel is returned even if a check
// found an error, so look at the findings before using it.
std::optional<Panel> work_out(Datasheet sheet, const PanelRequest& request, Findings& findings);

}  // namespace dtdgen
