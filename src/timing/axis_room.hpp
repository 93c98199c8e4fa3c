// How far the parts of one axis may move, and how a change of blanking is shared among them.
#pragma once

#include "timing/datasheet.hpp"
#include "timing/interval.hpp"

namespace dtdgen {

enum class Freedom {
  open_figures,  // only figures without a typical value move
  whole_ranges,  // every figure moves between its min and its max
};

// The values that a figure may take. A bound that is not given is the typical value, or else that of `widest`.
Interval room_of(const Figure& figure, Freedom freedom, Interval widest);

struct AxisRoom {
  Interval front_porch;
  Interval sync;
  Interval back_porch;  // without the sync
  Interval parts;       // their sum
  Interval blanking;    // `parts`, within the datasheet's blanking and total; may be empty
  int step = 1;         // the sheet's, where every bound here is a multiple of it
};

// With `stay_small`, no front porch or sync is made larger than the narrowest format holds, which is the DTD,
// and the room is in the sheet's steps unless that leaves none.
AxisRoom room_of(const AxisSheet& sheet, Direction direction, const Axis& start, Freedom freedom, bool stay_small);

// `start`, changed to have `blanking`, which must be within the parts' room. A part that the datasheet leaves out
// takes the change first, then the back porch, the front porch and the sync. A DE-only axis is split anew.
Axis with_blanking(const AxisSheet& sheet, Direction direction, Axis start, Freedom freedom, int blanking);

// Whether the axis gives none of the three parts.
bool is_de_only(const AxisSheet& sheet);

}  // namespace dtdgen
