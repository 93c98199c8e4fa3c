// Holds what a panel is sent against what it should be sent, field by field.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "emulator/display/scanout.hpp"
#include "timing/centre_pan.hpp"
#include "timing/timing.hpp"

namespace dtdgen::emulator {

// A PLL cannot make every clock, so one within this fraction of the wanted clock is right. docs/simulate.md gives
// the errors measured on real ROMs.
constexpr double kClockTolerance = 0.01;

enum class Match {
  same,
  tolerated,  // different, for a reason that no patch can remove
  different,
};

// "ok", "tolerated", "wrong"
std::string_view name_of(Match match);

struct FieldCheck {
  std::string name;  // "vsync_start"
  std::string expected;
  std::string actual;
  Match match = Match::same;
  std::string_view excuse = {};  // of one that is tolerated
};

std::vector<FieldCheck> check_native(const Scanout& scanout, const Timing& native, const Quirks& quirks);

// Both forms are right: the application note's, which moves only the syncs, and that of stock ROMs, which moves
// blanking with them and has no clock but the native one.
std::vector<FieldCheck> check_centre_pan(const Scanout& scanout, const Timing& native, const CentrePan& hint,
                                         const Quirks& quirks);

// "640x480"
std::string name_of(Size size);

}  // namespace dtdgen::emulator
