#include "timing/field.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "support/text.hpp"

namespace dtdgen {

std::string_view name_of(Direction direction) {
  return direction == Direction::horizontal ? "horizontal" : "vertical";
}

std::string_view name_of(AxisPart part) {
  constexpr std::array<std::string_view, 6> kNames = {"active",     "front porch", "sync",
                                                      "back porch", "blanking",    "total"};
  return kNames.at(static_cast<std::size_t>(part));
}

std::string name_of(Field field) {
  return fmt::format("{} {}", name_of(field.direction), name_of(field.part));
}

std::string_view unit_of(Direction direction) {
  return direction == Direction::horizontal ? "pixel" : "line";
}

const Axis& axis_in(const Timing& timing, Direction direction) {
  return direction == Direction::horizontal ? timing.horizontal : timing.vertical;
}

int value_of(const Axis& axis, AxisPart part) {
  const std::array values = {axis.active, axis.front_porch, axis.sync, axis.back_porch, axis.blanking(), axis.total()};
  return values.at(static_cast<std::size_t>(part));
}

int value_of(const Timing& timing, Field field) {
  return value_of(axis_in(timing, field.direction), field.part);
}

std::vector<Misfit> misfits_of(const Timing& timing, std::span<const FieldLimit> limits, std::string_view holder) {
  std::vector<Misfit> misfits;
  for (const auto& [field, most] : limits) {
    const int value = value_of(timing, field);
    if (value >= 0 && value <= most) continue;
    misfits.push_back({Misfit::Of::field, field,
                       fmt::format("{} is {}; {} holds {} {}", name_of(field), counted(value, unit_of(field.direction)),
                                   holder, value < 0 ? "0 to" : "at most", most)});
  }
  return misfits;
}

std::vector<NamedValue> fields_of(const Timing& timing) {
  std::vector<NamedValue> fields = {{"pixel clock", mhz_text(timing.pixel_clock_khz)}};
  for (const Direction direction : {Direction::horizontal, Direction::vertical}) {
    const Axis& axis = axis_in(timing, direction);
    for (const AxisPart part :
         {AxisPart::active, AxisPart::front_porch, AxisPart::sync, AxisPart::back_porch, AxisPart::total}) {
      fields.push_back({name_of(Field{direction, part}), std::to_string(value_of(axis, part))});
    }
    fields.push_back({fmt::format("{} polarity", name_of(direction)), std::string(name_of(axis.polarity))});
  }
  return fields;
}

std::vector<NamedValue> fields_of(const Registers& registers) {
  std::vector<NamedValue> fields;
  for (const auto& [letter, axis] : {std::pair('h', registers.horizontal), std::pair('v', registers.vertical)}) {
    for (const auto& [name, value] : {std::pair("total", axis.total), std::pair("blank_start", axis.blank_start),
                                      std::pair("blank_end", axis.blank_end), std::pair("sync_start", axis.sync_start),
                                      std::pair("sync_end", axis.sync_end)}) {
      fields.push_back({fmt::format("{}{}", letter, name), std::to_string(value)});
    }
  }
  return fields;
}

std::vector<Comparison> compare(std::span<const NamedValue> left, std::span<const NamedValue> right) {
  std::vector<Comparison> rows;
  for (const NamedValue& field : right) {
    const auto twin =
        std::find_if(left.begin(), left.end(), [&](const NamedValue& other) { return other.name == field.name; });
    rows.push_back({field.name, twin == left.end() ? "-" : twin->value, field.value});
  }
  return rows;
}

}  // namespace dtdgen
