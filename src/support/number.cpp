#include "support/number.hpp"

#include <algorithm>
#include <charconv>

namespace dtdgen {
namespace {

std::optional<std::int64_t> parse_digits(std::string_view text, int base) {
  std::int64_t value = 0;
  if (text.empty() || text.front() == '-') return std::nullopt;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, base);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

}  // namespace

std::optional<std::int64_t> parse_integer(std::string_view text) {
  if (text.starts_with("0x") || text.starts_with("0X")) return parse_digits(text.substr(2), 16);
  return parse_digits(text, 10);
}

std::optional<Scaled> parse_decimal(std::string_view text, int decimals) {
  constexpr std::int64_t kMostDigits = 18;
  std::int64_t shift = decimals;
  if (const std::size_t e = text.find_first_of("eE"); e != std::string_view::npos) {
    std::string_view power = text.substr(e + 1);
    const bool negative = power.starts_with('-');
    if (negative || power.starts_with('+')) power.remove_prefix(1);
    const auto exponent = parse_digits(power, 10);
    if (!exponent || *exponent > 2 * kMostDigits) return std::nullopt;
    shift += negative ? -*exponent : *exponent;
    text = text.substr(0, e);
  }
  std::string digits(text);
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    shift -= static_cast<std::int64_t>(digits.size() - point);
  }
  if (digits.empty() || digits.find_first_not_of("0123456789") != std::string::npos) return std::nullopt;

  const auto dropped = static_cast<std::size_t>(std::max<std::int64_t>(-shift, 0));
  digits.insert(0, dropped + 1, '0');
  digits.append(static_cast<std::size_t>(std::max<std::int64_t>(shift, 0)), '0');
  const std::size_t kept = digits.size() - dropped;
  const auto whole = parse_digits(std::string_view(digits).substr(0, kept), 10);
  if (!whole || *whole > 1'000'000'000'000'000'000) return std::nullopt;
  const bool round_up = dropped > 0 && digits[kept] >= '5';
  return Scaled{*whole + (round_up ? 1 : 0), digits.find_first_not_of('0', kept) == std::string::npos};
}

std::string decimal_text(std::int64_t value, int decimals) {
  const auto places = static_cast<std::size_t>(decimals);
  std::string text = std::to_string(value < 0 ? -value : value);
  if (text.size() <= places) text.insert(0, places + 1 - text.size(), '0');
  text.insert(text.size() - places, 1, '.');
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  if (value < 0) text.insert(0, 1, '-');
  return text;
}

}  // namespace dtdgen
