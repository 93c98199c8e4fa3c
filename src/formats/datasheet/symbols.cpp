#include "formats/datasheet/symbols.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "formats/datasheet/words.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

struct SymbolEnding {
  std::string_view endings;
  AxisPart part;
};

// What follows "th", "tv", "h" or "v" in a symbol.
constexpr auto kPartSymbols = std::to_array<SymbolEnding>({
    {"fp|f|fpd|front", AxisPart::front_porch},
    {"bp|bpd", AxisPart::back_porch},
    {"b|bl|bk|blk|blank", AxisPart::blanking},
    {"pw|w|sw|spw|wh|wl|sa", AxisPart::sync},
    {"d|disp|a|act|active|adr", AxisPart::active},
    {"t|tot|total", AxisPart::total},
});

std::optional<RowSymbol> symbol_of(std::string_view word) {
  if (word.find_first_of("tfhv") != 0) return std::nullopt;
  // LG's tWH and tWHA. Its tHP is a total, and Sharp's a pulse width, so only a name can tell that one.
  for (const Direction direction : kDirections) {
    const std::string letter(name_of(direction).substr(0, 1));
    const auto is = [&](const char* before, const char* after) {
      return word == fmt::format("{}{}{}", before, letter, after);
    };
    if (is("t", "")) return RowSymbol{direction, AxisPart::total};
    if (is("tw", "")) return RowSymbol{direction, AxisPart::sync};
    if (is("tw", "a")) return RowSymbol{direction, AxisPart::active};
    if (is("t", "p") || is("t", "s") || is("f", "")) return RowSymbol{direction, {}};
    const std::string_view rest = word.substr(word.starts_with('t') ? 1 : 0);
    if (!rest.starts_with(letter)) continue;
    for (const SymbolEnding& symbol : kPartSymbols) {
      if (has_phrase(spaced_words(rest.substr(1)), symbol.endings)) return RowSymbol{direction, symbol.part};
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<RowSymbol> symbol_in(std::string_view words) {
  for (const std::string_view word : split(trim(words), ' ')) {
    if (const auto symbol = symbol_of(word)) return symbol;
  }
  return std::nullopt;
}

bool has_symbol_of(std::string_view words, AxisPart part) {
  return std::ranges::any_of(split(trim(words), ' '), [&](std::string_view word) {
    const auto symbol = symbol_of(word);
    return symbol && symbol->part == part;
  });
}

bool names_two_counts(std::string_view name) {
  if (name.find_first_of("+-=") != std::string::npos) return false;  // a formula
  const std::string words = spaced_words(name);
  const auto first = symbol_in(words);
  if (!first || !first->part) return false;
  return std::ranges::any_of(split(trim(words), ' '), [&](std::string_view word) {
    const auto other = symbol_of(word);
    return other && other->part && other->direction == first->direction && other->part != first->part;
  });
}

}  // namespace dtdgen
