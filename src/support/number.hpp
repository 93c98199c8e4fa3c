// Numbers to and from text, in integers, so that 23.76 MHz is exactly 23760 kHz. No locale applies.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace dtdgen {

// Decimal, or hexadecimal after "0x". No sign. A leading zero never means octal.
std::optional<std::int64_t> parse_integer(std::string_view text);

struct Scaled {
  std::int64_t value = 0;  // rounded to the nearest
  bool exact = true;
};

// Reads "23.76" or "2.376e1", times 10 to the power of `decimals`. No sign. Empty above 10^18.
std::optional<Scaled> parse_decimal(std::string_view text, int decimals);

// The reverse, without trailing zeros: (23760, 3) gives "23.76".
std::string decimal_text(std::int64_t value, int decimals);

// For a numerator that is not negative and a positive denominator. Halves round up.
constexpr std::int64_t divide_rounded(std::int64_t numerator, std::int64_t denominator) {
  return (numerator + denominator / 2) / denominator;
}

}  // namespace dtdgen
