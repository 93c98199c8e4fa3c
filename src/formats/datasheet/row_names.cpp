#include "formats/datasheet/row_names.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "formats/datasheet/symbols.hpp"
#include "support/text.hpp"
#include "timing/candidate.hpp"

namespace dtdgen {
namespace {

using RowKind = RowMeaning::Kind;

// Rows of the electrical tables, which stand next to the timing and share its words.
constexpr std::string_view kOtherSubjects =
    "setup|set up|hold|duty|rise|rising|fall|falling|jitter|skew|delay|modulation|modulating|spread|deviation|pwm|led|"
    "backlight|dimming|lamp|inverter|reset|scl|sck|spi|i2c|serial|oscillator|osc|voltage|current|angle|pitch|border|"
    "mipi|dsi|lane|bit clock|touch|odd|even|note|figure|page|version|date|defect|defects";
// Signals with a pulse of their own: the data enable, and those of a source or a gate driver.
constexpr std::string_view kOtherPulses = "de|den|dena|enab|enable|dtmg|ld|ckv|oe|oev|oeh|stv|sth|rst|rstb|grb";
// Stretches outside the picture, which may be all of the blanking or any part of it.
constexpr std::string_view kVagueStretches = "invalid|retrace|porch";
constexpr std::string_view kNamedStretches = "front|back|blanking|blank|pulse";
// A sentence may name a value too: "It is necessary to keep Tvbp = 16".
constexpr std::string_view kProseWords = "it|to|be|must|should|shall|when|if|please";

constexpr std::string_view kHorizontalWords = "horizontal|horiz|hor|hs|hsync|hsd|one line|1 line|line period|line time";
constexpr std::string_view kVerticalWords =
    "vertical|vert|vs|vsync|vsd|frame|field|ver active|ver blanking|ver sync|ver total";  // "Ver 1.0" is none
constexpr std::string_view kClockWords =
    "clock|clk|dclk|pclk|dotclk|dotclock|clkin|dck|nclk|main frequency|pixel frequency|pixel rate";
constexpr std::string_view kClockSymbols = "fclk|fdclk|fpclk|fdot|fck|fc|tc|tclk|tcph|fcph|tdclk|tclock";

constexpr std::string_view kPixelUnitWords =
    "clk|clks|clock|clocks|dclk|dclks|dck|pclk|tclk|tclock|tdclk|tc|tcph|clkin|dotclk|dot|dots|pixel|pixels|px";
constexpr std::string_view kDotUnitWords = "pixel|pixels|px|dot|dots";
constexpr std::string_view kLineUnitWords = "line|lines|h|th|thp|hs|hsd|hsync|tline";
constexpr std::string_view kForeignUnits =
    "mm|cm|inch|v|mv|a|ma|ua|w|mw|deg|degree|degrees|ui|bit|bits|mbps|s|sec|usec|msec|nsec";

struct RateUnit {
  std::string_view names;
  int power;
};
constexpr auto kRowRateUnits =
    std::to_array<RateUnit>({{"mhz", 6}, {"khz", 3}, {"hz|fps", 0}, {"ms", -3}, {"us", -6}, {"ns", -9}});

struct PartName {
  std::string_view phrases;
  AxisPart part;
  bool may_be_sync = false;
};

// The first that fits counts: "active blanking period" is a blanking, and "display period" is no total.
constexpr auto kPartNames = std::to_array<PartName>({
    {"front porch|frontporch|front|sync offset", AxisPart::front_porch},
    {"back porch|backporch|back", AxisPart::back_porch},
    {"blanking|blank|non display|nondisplay|non active|inactive", AxisPart::blanking},
    {"width active", AxisPart::active, true},
    {"pulse|sync width|hsync width|vsync width|hs width|vs width|sync active|sync len|sync length", AxisPart::sync},
    {"total", AxisPart::total},
    {"active|display|valid|effective|resolution|addressable|addressing|address|visible|period high", AxisPart::active},
    {"width", AxisPart::sync},
    {"period|cycle|one horizontal line|1 horizontal line|horizontal line|one line|scanning time", AxisPart::total},
    {"sync|synchronization hsync|synchronization vsync", AxisPart::sync},
});

std::optional<Direction> direction_by(bool is_horizontal, bool is_vertical) {
  if (is_horizontal == is_vertical) return std::nullopt;
  return is_horizontal ? Direction::horizontal : Direction::vertical;
}

std::optional<Direction> direction_in(std::string_view words) {
  const auto named = direction_by(has_phrase(words, kHorizontalWords) || words.starts_with(" h "),
                                  has_phrase(words, kVerticalWords) || words.starts_with(" v "));
  if (named) return named;
  return direction_by(has_phrase(words, "horizontal"), has_phrase(words, "vertical"));
}

std::optional<RowMeaning> rate_meaning(std::string_view words, int power, std::optional<Direction> direction) {
  const bool is_clock = (has_phrase(words, kClockWords) || has_phrase(words, kClockSymbols)) && !direction;
  // Among the rows of a timing, only the clock has a frequency in MHz.
  if (power == 6 && !direction && has_phrase(words, "frequency|freq")) {
    return RowMeaning{.kind = RowKind::clock, .power = power};
  }
  if (is_clock && power == -9 && has_phrase(words, "period|cycle")) {
    return RowMeaning{.kind = RowKind::clock_period, .power = power};
  }
  if (power < 0) return std::nullopt;
  if (is_clock) return RowMeaning{.kind = RowKind::clock, .power = power};
  if (power == 3 && (direction == Direction::horizontal || has_phrase(words, "line"))) {
    return RowMeaning{.kind = RowKind::line_rate, .power = power};
  }
  if (power == 0 && (direction == Direction::vertical || has_phrase(words, "refresh|fr|fps"))) {
    return RowMeaning{.kind = RowKind::refresh, .power = power};
  }
  return std::nullopt;
}

// Many datasheets end with their EDID, a byte to a row. Those of its timings start with an address of 36h or more.
bool starts_with_edid_address(std::string_view words) {
  constexpr unsigned kFirstDescriptor = 0x36;
  std::string_view first = split(trim(words), ' ').front();
  if (first.starts_with("0x")) first.remove_prefix(2);
  if (first.ends_with('h')) first.remove_suffix(1);
  unsigned address = 0;
  const auto [end, error] = std::from_chars(first.data(), first.data() + first.size(), address, 16);
  const bool is_number = is_digit_at(first, 0) && error == std::errc() && end == first.data() + first.size();
  return is_number && first.size() <= 3 && address >= kFirstDescriptor && !has_phrase(words, "hz");
}

// Or the row gives its byte in binary too.
bool has_binary_byte(const TableRow& row) {
  const auto is_byte = [](const std::string& value) {
    return value.size() == 8 && value[0] == '0' && value.find_first_not_of("01") == std::string::npos;
  };
  return std::ranges::any_of(row.values, is_byte);
}

bool names_sync(std::string_view words) {
  return has_phrase(words, "sync|hsync|vsync|hs|vs|pulse|width") || has_symbol_of(words, AxisPart::sync);
}

// Whether a back porch's name or remark says that it counts the sync. "HSYNC back porch" names only the axis.
bool says_with_sync(std::string_view text) {
  const std::string words = spaced_words(text);
  if (has_phrase(words, "not|no|without|excluding|excl|exclude|excludes|excluded|exclusive|doesn")) return false;
  const bool joins = text.find('+') != std::string_view::npos ||
                     has_phrase(words, "plus|and|with|including|incl|include|includes|included|inclusive");
  return joins && names_sync(words);
}

// A remark such as "thb + thpw = 160" gives a sum, and does not say that this row is that sum.
bool remark_says_with_sync(const TableRow& row) {
  const bool is_formula =
      row.remark.find('+') != std::string::npos && row.remark.find_first_of("0123456789") != std::string::npos;
  return !is_formula && says_with_sync(row.remark);
}

bool is_other_pulse(std::string_view words) {
  return has_phrase(words, kOtherPulses) && !has_phrase(words, "sync|hsync|vsync|hs|vs|hsd|vsd") &&
         !has_symbol_of(words, AxisPart::sync);
}

// What the name or the symbol alone says of a count.
std::optional<RowMeaning> named_part(std::string_view words) {
  // From the start of the sync to the first pixel or line.
  if (has_phrase(words, "hs de time|hs den time|hs first|vs de time|vs den time|vs first"))
    return RowMeaning{.part = AxisPart::back_porch, .includes_sync = true};
  const auto name =
      std::ranges::find_if(kPartNames, [&](const PartName& known) { return has_phrase(words, known.phrases); });
  // Hitachi's "porch width", tHB, is the blanking: of a vague name, only the symbol counts.
  const bool is_vague = has_phrase(words, kVagueStretches) && !has_phrase(words, kNamedStretches);
  if (name != kPartNames.end() && !is_vague) {
    if (name->part == AxisPart::sync && is_other_pulse(words)) return std::nullopt;
    return RowMeaning{.part = name->part, .may_be_sync = name->may_be_sync};
  }
  if (const auto symbol = symbol_in(words); symbol && symbol->part) return RowMeaning{.part = *symbol->part};
  if (words == " hsync " || words == " vsync ") return RowMeaning{.part = AxisPart::sync};
  return std::nullopt;
}

// For a name with a plus sign. A panel file has three sums: the total, the blanking, and the sync with the back porch.
std::optional<RowMeaning> summed_part(std::string_view words) {
  const auto named = named_part(words);
  if (has_phrase(words, "blanking|blank|total")) return named;
  const bool has_front = has_phrase(words, "front") || has_symbol_of(words, AxisPart::front_porch);
  const bool has_back = has_phrase(words, "back|backporch") || has_symbol_of(words, AxisPart::back_porch);
  const bool has_active = has_phrase(words, "active|display") || has_symbol_of(words, AxisPart::active);
  if (has_back && names_sync(words) && !has_active) {
    if (!has_front) return RowMeaning{.part = AxisPart::back_porch, .includes_sync = true};
    return RowMeaning{.part = AxisPart::blanking};
  }
  if (named && named->part == AxisPart::total) return named;
  return std::nullopt;
}

std::optional<RowMeaning> count_meaning(const TableRow& row, std::string_view words,
                                        std::optional<Direction> direction) {
  const auto counted_in = counted_direction(row);
  if (!counted_in && has_phrase(words, kProseWords)) return std::nullopt;
  const bool is_sum = row.name.find('+') != std::string::npos;
  if (!is_sum && has_phrase(words, "start|end")) return std::nullopt;  // a position, and no length
  auto meaning = is_sum ? summed_part(words) : named_part(words);
  if (!meaning) return std::nullopt;
  if (meaning->part == AxisPart::back_porch)
    meaning->includes_sync |= says_with_sync(row.name) || remark_says_with_sync(row);
  meaning->direction = direction ? direction : counted_in;
  const bool is_rows_of_pixels = direction == Direction::vertical && has_phrase(spaced_words(row.unit), kDotUnitWords);
  if (counted_in && counted_in != meaning->direction && !is_rows_of_pixels) return std::nullopt;
  return meaning;
}

// The axis that the unit leaves no doubt of. Lines are counted in pixels too.
std::optional<Direction> counted_unit_axis(const TableRow& row) {
  if (has_phrase(spaced_words(row.unit), kDotUnitWords)) return std::nullopt;
  return counted_direction(row);
}

}  // namespace

bool RowMeaning::is_same_value(const RowMeaning& other) const {
  return kind == other.kind && direction == other.direction && part == other.part;
}

std::optional<Direction> counted_direction(const TableRow& row) {
  const std::string unit = spaced_words(row.unit);
  return direction_by(has_phrase(unit, kPixelUnitWords), has_phrase(unit, kLineUnitWords));
}

std::optional<Direction> named_direction(const TableRow& row) {
  return direction_in(spaced_words(row.name));
}

std::vector<RowMeaning> polarities_of(const TableRow& row, const std::optional<RowMeaning>& meaning) {
  const bool is_sync = meaning && meaning->kind == RowKind::count && meaning->part == AxisPart::sync;
  const std::string words = spaced_words(is_sync ? row.remark : row.name);
  if (!is_sync && !has_phrase(words, "polarity")) return {};
  // A remark starts with its row's unit, which may be the clock.
  if (has_phrase(words, "de|den|enable|edge") || (!is_sync && has_phrase(words, kClockWords))) return {};
  const bool is_positive = has_phrase(words, is_sync ? "positive|active high|high active" : "positive|high");
  if (is_positive == has_phrase(words, is_sync ? "negative|active low|low active" : "negative|low")) return {};
  const auto symbol = symbol_in(words);
  std::vector<RowMeaning> meanings;
  for (const Direction direction : kDirections) {
    const bool is_named = has_phrase(words, direction == Direction::horizontal ? kHorizontalWords : kVerticalWords) ||
                          direction_in(words) == direction || (symbol && symbol->direction == direction);
    if (is_sync ? meaning->direction != direction : !is_named) continue;
    meanings.push_back({.kind = RowKind::polarity, .direction = direction, .polarity = polarity_if(is_positive)});
  }
  return meanings;
}

std::optional<RowMeaning> meaning_of(const TableRow& row) {
  if (!row.has_numbers() || has_binary_byte(row)) return std::nullopt;
  const std::string words = spaced_words(row.name);
  const auto symbol = symbol_in(words);
  std::optional<Direction> direction = direction_in(words);
  // The symbol and the unit together outvote a name that was copied from the other axis: "HS front porch tvfp TH".
  if (symbol && (!direction || (symbol->part && symbol->direction == counted_unit_axis(row))))
    direction = symbol->direction;

  if (has_phrase(words, "polarity") || starts_with_edid_address(words)) return std::nullopt;
  const std::string unit = spaced_words(row.unit);
  if (has_phrase(words, kOtherSubjects) || has_phrase(unit, kForeignUnits) || has_phrase(words, "mm") ||
      row.unit == "%") {
    return std::nullopt;
  }
  // Sharp calls the active size the period for which DE is high.
  const bool is_enable = has_phrase(words, "period high") && symbol && symbol->part == AxisPart::active;
  if (has_phrase(words, "high|low") && !has_phrase(words, "pulse") && !is_enable) return std::nullopt;
  // The unit may stand in the name, or in a column before the numbers.
  for (const std::string& place : {unit, words}) {
    for (const auto& [names, power] : kRowRateUnits) {
      if (has_phrase(place, names)) return rate_meaning(words, power, direction);
    }
  }
  return count_meaning(row, words, direction);
}

}  // namespace dtdgen
