#include "timing/axis_room.hpp"

#include <algorithm>
#include <array>

namespace dtdgen {
namespace {

int small_limit(Direction direction) {
  return direction == Direction::horizontal ? 1023 : 63;
}

// A quarter each for the sync and the front porch, and the rest for the back porch.
Axis split_blanking(Axis axis, Direction direction, int blanking, int step) {
  axis.sync = step * std::clamp(blanking / step / 4, 1, small_limit(direction) / step);
  axis.front_porch = std::min(axis.sync, blanking - axis.sync);
  axis.back_porch = blanking - axis.sync - axis.front_porch;
  return axis;
}

AxisRoom room_in_steps(const AxisSheet& sheet, Direction direction, Axis start, Freedom freedom, bool stay_small,
                       int step) {
  AxisRoom room{.front_porch = room_of(sheet.front_porch, freedom, {0, kMostCount}),
                .sync = room_of(sheet.sync, freedom, {1, kMostCount}),
                .back_porch = room_of(sheet.back_porch, freedom, {0, kMostCount}),
                .step = step};
  if (step > 1 && !room.sync.in_steps(step).empty())
    start.sync = static_cast<int>(room.sync.in_steps(step).nearest(start.sync / step * step));
  if (sheet.back_porch_includes_sync && sheet.back_porch.given()) {
    // A wider sync would take from the back porch and leave the blanking as it is, so the sync has no reason to move.
    room.sync = {start.sync, start.sync};
    room.back_porch = room.back_porch.plus(-start.sync).within({0, kMostCount});
  }
  if (stay_small) {
    const auto keep_small = [&](Interval& part, const Figure& figure) {
      part.high =
          std::min(part.high, std::max<std::int64_t>({small_limit(direction), part.low, figure.typ.value_or(0)}));
    };
    keep_small(room.front_porch, sheet.front_porch);
    keep_small(room.sync, sheet.sync);
  }
  const auto align = [&](Interval& range) {
    if (!range.empty()) range = range.in_steps(step);
  };
  for (Interval* part : {&room.front_porch, &room.sync, &room.back_porch}) align(*part);
  room.parts = room.front_porch.plus(room.sync).plus(room.back_porch);
  room.blanking = room.parts;
  if (sheet.blanking.given()) room.blanking = room.blanking.within(room_of(sheet.blanking, freedom, {0, kMostCount}));
  if (sheet.total.given()) {
    room.blanking = room.blanking.within(room_of(sheet.total, freedom, {0, kMostCount}).plus(-start.active));
  }
  align(room.blanking);
  return room;
}

}  // namespace

Interval room_of(const Figure& figure, Freedom freedom, Interval widest) {
  if (!figure.typ) return Interval{figure.min.value_or(widest.low), figure.max.value_or(widest.high)}.within(widest);
  if (freedom == Freedom::open_figures) return {*figure.typ, *figure.typ};
  return Interval{figure.min.value_or(*figure.typ), figure.max.value_or(*figure.typ)}.within(widest);
}

bool is_de_only(const AxisSheet& sheet) {
  return !sheet.front_porch.given() && !sheet.sync.given() && !sheet.back_porch.given();
}

AxisRoom room_of(const AxisSheet& sheet, Direction direction, const Axis& start, Freedom freedom, bool stay_small) {
  if (stay_small && sheet.step > 1 && start.active % sheet.step == 0) {
    const AxisRoom room = room_in_steps(sheet, direction, start, freedom, true, sheet.step);
    if (!room.front_porch.empty() && !room.sync.empty() && !room.back_porch.empty() && !room.blanking.empty())
      return room;
  }
  return room_in_steps(sheet, direction, start, freedom, stay_small, 1);
}

Axis with_blanking(const AxisSheet& sheet, Direction direction, Axis start, Freedom freedom, int blanking) {
  AxisRoom room = room_of(sheet, direction, start, freedom, true);
  if (blanking % room.step != 0 || !room.parts.contains(blanking))
    room = room_in_steps(sheet, direction, start, freedom, true, 1);
  if (is_de_only(sheet)) return split_blanking(start, direction, blanking, room.step);
  if (!room.parts.contains(blanking)) room = room_of(sheet, direction, start, freedom, false);

  struct Share {
    int* value;
    Interval room;
    bool given;
  };
  std::array shares = {Share{&start.back_porch, room.back_porch, sheet.back_porch.given()},
                       Share{&start.front_porch, room.front_porch, sheet.front_porch.given()},
                       Share{&start.sync, room.sync, sheet.sync.given()}};
  std::stable_partition(shares.begin(), shares.end(), [](const Share& share) { return !share.given; });
  for (const Share& share : shares)
    *share.value = static_cast<int>(share.room.nearest(*share.value / room.step * room.step));
  // No porch is brought to zero while another part can still give way.
  for (const int least : {room.step, 0}) {
    for (const Share& share : shares) {
      const Interval allowed = share.room.within({std::min(least, *share.value), kMostCount});
      *share.value = static_cast<int>(allowed.nearest(*share.value + blanking - start.blanking()));
    }
  }
  return start;
}

}  // namespace dtdgen
