// The values of a timing by name: for comparing two timings, and for holding one against a format's limits.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "timing/timing.hpp"

namespace dtdgen {

enum class Direction { horizontal, vertical };
enum class AxisPart { active, front_porch, sync, back_porch, blanking, total };

struct Field {
  Direction direction;
  AxisPart part;
};

std::string_view name_of(Direction direction);
std::string_view name_of(AxisPart part);        // "front porch"
std::string name_of(Field field);               // "vertical front porch"
std::string_view unit_of(Direction direction);  // "pixel" or "line"
const Axis& axis_in(const Timing& timing, Direction direction);
int value_of(const Axis& axis, AxisPart part);
int value_of(const Timing& timing, Field field);

// The most that a format holds in one field.
struct FieldLimit {
  Field field;
  int most;
};

// A value that a format cannot hold. report_misfits() in datasheet.hpp gives it its place in the panel file.
struct Misfit {
  enum class Of { field, pixel_clock, size } of = Of::field;
  Field field = {};
  std::string message;  // "vertical front porch is 205 lines; an 18-byte DTD holds at most 63"
};

// `holder` is the format as a message names it: "an 18-byte DTD".
std::vector<Misfit> misfits_of(const Timing& timing, std::span<const FieldLimit> limits, std::string_view holder);

struct NamedValue {
  std::string name;
  std::string value;
};

// The clock, then each axis's counts, total and polarity.
std::vector<NamedValue> fields_of(const Timing& timing);
// "htotal", "hblank_start", ...
std::vector<NamedValue> fields_of(const Registers& registers);

struct Comparison {
  std::string name;
  std::string left;
  std::string right;
  [[nodiscard]] bool differs() const { return left != right; }
};

// Each value of `right` beside the one of that name in `left`, or beside "-" where there is none.
std::vector<Comparison> compare(std::span<const NamedValue> left, std::span<const NamedValue> right);

}  // namespace dtdgen
