// One number with its unit, as people write it: "23.76MHz", "23,76 MHz", "42 ns", "101 px".
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "timing/measure.hpp"

namespace dtdgen {

struct Quantity {
  std::int64_t value = 0;
  bool is_period = false;  // it was written as a time, so a larger one is a smaller value
  // Where the text is not a quantity:
  bool is_ambiguous = false;  // it has two readings, rather than none
  std::string fault = {};     // what is wrong with it, to follow the text in a message
  std::string help = {};
};

Quantity parse_quantity(std::string_view text, Measure measure);

}  // namespace dtdgen
