#include "panel/quantity.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "support/number.hpp"
#include "support/text.hpp"
#include "timing/datasheet.hpp"
#include "timing/interval.hpp"

namespace dtdgen {
namespace {

struct Unit {
  std::string_view name;
  int power;  // of ten: Hz for a frequency, seconds for a period
  bool is_period;
};

constexpr std::array<Unit, 10> kRateUnits = {{{"hz", 0, false},
                                              {"fps", 0, false},
                                              {"khz", 3, false},
                                              {"mhz", 6, false},
                                              {"ghz", 9, false},
                                              {"ms", -3, true},
                                              {"us", -6, true},
                                              {"ns", -9, true},
                                              {"ps", -12, true},
                                              {"s", 0, true}}};
constexpr std::string_view kPixelUnits = " px pixel pixels dot dots clk clks clock clocks dclk pclk tclk ";
constexpr std::string_view kLineUnits = " line lines h th px pixel pixels ";

// A unit of a setting's measure.
struct SettingScale {
  Measure measure;
  std::string_view names;  // with a space on each side of each; two spaces where the unit may be left out
  int power = 0;           // of ten
  int factor = 1;
};

constexpr auto kSettingScales = std::to_array<SettingScale>({
    {Measure::depth, " bits  bit -bit bpp "},
    {Measure::depth, " bpc ", 0, 3},
    {Measure::angle, " degrees  degree deg \u00b0 \u00ba "},
    {Measure::lanes, " lanes  lane -lane "},
    {Measure::link_rate, " gbps  gbit/s gb/s gbit g ghz gt/s gbps/lane ", 6},
    {Measure::link_rate, " mbps mbit/s mb/s mbit mbps/lane ", 3},
    {Measure::link_rate, " kbps kbit/s kb/s "},
    {Measure::burst_rate, " gbps gbit/s gb/s gbit gbps/lane ", 6},
    {Measure::burst_rate, " mbps mbit/s mb/s mbit mbps/lane ", 3},
    {Measure::burst_rate, " kbps kbit/s kb/s "},
    {Measure::percent, " % percent ", 2},
    {Measure::delay, " ms msec millisecond milliseconds ", 3},
    {Measure::delay, " us usec microsecond microseconds "},
    {Measure::delay, " s sec second seconds ", 6},
    {Measure::delay, " ns ", -3},
});

// DisplayPort's names of its link rates.
constexpr auto kNamedRates = std::to_array<std::pair<std::string_view, std::int64_t>>(
    {{"rbr", 1'620'000}, {"hbr", 2'700'000}, {"hbr1", 2'700'000}, {"hbr2", 5'400'000}, {"hbr3", 8'100'000}});

Quantity faulty(std::string fault, std::string help = {}) {
  return {.fault = std::move(fault), .help = std::move(help)};
}

Quantity ambiguous(std::string fault, std::string help) {
  return {.is_ambiguous = true, .fault = std::move(fault), .help = std::move(help)};
}

// Lower case, with the spaces and signs that come with text pasted from a PDF made plain.
std::string plain_text(std::string_view text) {
  std::string plain = to_lower(trim(text));
  if (std::any_of(plain.begin(), plain.end(), [](char c) { return (c & 0x80) != 0; })) {
    for (const char* space : {"\u00a0", "\u2009", "\u202f"}) plain = replace_all(plain, space, " ");
    plain = replace_all(replace_all(plain, "\u00b5", "u"), "\u03bc", "u");
  }
  return plain;
}

// Whether `separator` parts `digits` into thousands: "23 760 000".
bool is_grouped(std::string_view digits, char separator) {
  const auto groups = split(digits, separator);
  const auto has_three = [](std::string_view group) { return group.size() == 3; };
  return groups.size() > 1 && !groups[0].empty() && groups[0].size() <= 3 && groups[0][0] != '0' &&
         std::all_of(groups.begin() + 1, groups.end(), has_three);
}

// Takes out marks between thousands, and makes a decimal comma a point. One comma before three digits could be
// either, and stays.
std::string plain_number(std::string number) {
  for (const char separator : {' ', '_', '\'', ',', '.'}) {
    if (number.find(separator) == std::string::npos) continue;
    std::string decimal_marks = ".,";
    std::erase(decimal_marks, separator);
    const std::size_t end = number.find_first_of(decimal_marks);
    const std::string whole = number.substr(0, end);
    const bool could_be_decimal = (separator == ',' || separator == '.') && end == std::string::npos &&
                                  std::count(whole.begin(), whole.end(), separator) == 1;
    if (could_be_decimal || !is_grouped(whole, separator)) continue;
    std::erase(number, separator);
    std::replace(number.begin(), number.end(), ',', '.');
  }
  if (!is_grouped(number, ',')) std::replace(number.begin(), number.end(), ',', '.');
  return number;
}

Quantity parse_count(const std::string& number, std::string_view unit, Measure measure) {
  const bool is_lines = measure == Measure::lines;
  const char* noun = is_lines ? "lines" : "pixels";
  const auto value = parse_decimal(number, 0);
  if (!unit.empty() && (is_lines ? kLineUnits : kPixelUnits).find(fmt::format(" {} ", unit)) == std::string::npos) {
    return faulty(fmt::format("is not a count of {}", noun));
  }
  if (!value || value->value > kMostCount) return faulty(fmt::format("is not a count from 0 to {}", kMostCount));
  if (is_grouped(number, '.')) {
    return ambiguous("has a point that may mark thousands", fmt::format("write the {} as plain digits", noun));
  }
  if (!value->exact) return faulty(fmt::format("is not a whole number of {}", noun));
  return {value->value};
}

Quantity parse_length(const std::string& number, std::string_view unit) {
  const auto value = parse_decimal(number, 3);
  if (!unit.empty() && unit != "mm") return faulty("is not in mm");
  if (!value || value->value < 500 || value->value > kMostCount * 1000) {
    return faulty(fmt::format("is not a length from 1 to {} mm", kMostCount));
  }
  return {value->value};
}

// How a clock, a line rate or a refresh is written and kept.
struct RateForm {
  Measure measure;
  std::string_view units;  // for messages
  int decimals;            // 3 where it is kept in millihertz
  Interval allowed;
  std::string_view allowed_text;
};

constexpr auto kRateForms = std::to_array<RateForm>({
    {Measure::clock,
     "Hz, kHz or MHz, or a period in ns or ps",
     0,
     {1000, kMostClockHz},
     "a clock from 1 kHz to 100 GHz"},
    {Measure::line_rate, "Hz or kHz, or a period in us", 0, {1, 10'000'000}, "a rate above 0 and up to 10 MHz"},
    {Measure::refresh, "Hz, or a period in ms", 3, {1, 10'000'000}, "a rate above 0 and up to 10 kHz"},
});

Quantity parse_rate(const std::string& number, std::string_view unit_name, const RateForm& form) {
  const bool is_refresh = form.measure == Measure::refresh;
  if (unit_name.empty() && !is_refresh) return ambiguous("has no unit", fmt::format("add {}", form.units));
  const auto unit = std::find_if(kRateUnits.begin(), kRateUnits.end(), [&](const Unit& known) {
    return known.name == (unit_name.empty() ? "hz" : unit_name);
  });
  if (unit == kRateUnits.end()) return faulty("has an unknown unit", fmt::format("use {}", form.units));
  if (form.measure == Measure::clock && !unit->is_period && unit->power < 6 && is_grouped(number, '.')) {
    return ambiguous("has a point that may mark thousands", "write the clock in MHz, or as plain digits");
  }

  // A period is read in femtoseconds.
  constexpr std::int64_t kSecond = 1'000'000'000'000'000;
  const auto read = parse_decimal(number, unit->power + (unit->is_period ? 15 : form.decimals));
  std::int64_t value = read ? read->value : 0;
  if (unit->is_period && value > 0) value = divide_rounded(is_refresh ? kSecond * 1000 : kSecond, value);
  if (!form.allowed.contains(value)) return faulty(fmt::format("is not {}", form.allowed_text));
  return {value, unit->is_period};
}

std::string_view setting_units(Measure measure) {
  if (measure == Measure::delay) return "ms, us or s";
  if (measure == Measure::link_rate || measure == Measure::burst_rate) return "Gbps or Mbps";
  return measure == Measure::percent ? "%" : "a plain number";
}

Quantity parse_setting(const std::string& number, std::string_view unit, Measure measure) {
  const auto scale = std::find_if(kSettingScales.begin(), kSettingScales.end(), [&](const SettingScale& row) {
    return row.measure == measure && row.names.find(fmt::format(" {} ", unit)) != std::string_view::npos;
  });
  if (scale == kSettingScales.end()) {
    const std::string_view units = setting_units(measure);
    if (!unit.empty()) return faulty("has an unknown unit", fmt::format("use {}", units));
    if (number.find_first_not_of("0.") == std::string::npos) return {0};
    return ambiguous("has no unit", fmt::format("add {}", units));
  }
  if (measure == Measure::delay && scale->power < 6 && is_grouped(number, '.') && number.ends_with('0')) {
    return ambiguous("has a point that may mark thousands", "write it as plain digits, or without the last zeros");
  }
  // Read in millionths, so that the rounding is chosen here.
  constexpr std::int64_t kMillion = 1'000'000;
  const auto read = parse_decimal(number, scale->power + 6);
  if (!read) return faulty("is too large");
  if (measure == Measure::delay || measure == Measure::percent) return {(read->value + kMillion - 1) / kMillion};
  if (!read->exact || read->value % kMillion != 0) return faulty("is not a whole number");
  return {read->value / kMillion * scale->factor};
}

}  // namespace

Quantity parse_quantity(std::string_view text, Measure measure) {
  const bool is_count = measure == Measure::pixels || measure == Measure::lines;
  if (const auto plain = parse_integer(text); plain && is_count && *plain <= kMostCount) return {*plain};

  const std::string plain = plain_text(text);
  for (const auto& [name, kbps] : kNamedRates) {
    if (measure == Measure::link_rate && plain == name) return {kbps};
  }
  if (plain.starts_with('-')) return faulty("is negative");
  const std::size_t first = plain.starts_with('+') ? 1 : 0;
  const std::size_t last = plain.find_last_of("0123456789");
  if (last == std::string::npos) return faulty("is not a number");
  const std::string number = plain_number(std::string(trim(plain.substr(first, last + 1 - first))));
  const std::string_view unit = trim(std::string_view(plain).substr(last + 1));
  if (is_grouped(number, ',')) {
    const std::string digits = replace_all(number, ",", "");
    return ambiguous("has a comma that may be a decimal comma or may mark thousands",
                     fmt::format("write {} or {}", decimal_text(parse_integer(digits).value_or(0), 3), digits));
  }
  if (!parse_decimal(number, -18)) {
    return faulty("is not a number", "a range is written {min: 2, typ: 10, max: 20} or [2, 10, 20]");
  }
  if (is_count) return parse_count(number, unit, measure);
  if (measure == Measure::millimetres) return parse_length(number, unit);
  for (const RateForm& form : kRateForms) {
    if (form.measure == measure) return parse_rate(number, unit, form);
  }
  return parse_setting(number, unit, measure);
}

}  // namespace dtdgen
