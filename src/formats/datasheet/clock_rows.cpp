#include "formats/datasheet/clock_rows.hpp"

#include <algorithm>

#include "formats/datasheet/row_values.hpp"

namespace dtdgen {
namespace {

using RateKind = RowMeaning::Kind;

// Other sections have other clocks too, such as a touch controller's. The bounds allow for blanking and for two
// channels.
constexpr std::int64_t kFewestClocksPerPixelSecond = 20;
constexpr std::int64_t kMostClocksPerPixelSecond = 400;

// Empty for a row that cannot be read, which is then not this timing's concern.
std::optional<std::int64_t> typical_or_none(const KnownRow& known, const Datasheet& sheet) {
  try {
    return values_of_row(known, sheet).typ;
  } catch (const Failure&) {
    return std::nullopt;
  }
}

std::int64_t active_pixels(const KnownRows& rows, const Datasheet& sheet) {
  std::int64_t pixels = 1;
  for (const Direction direction : kDirections) {
    const KnownRow* active = find_row(rows, direction, AxisPart::active);
    pixels *= active == nullptr ? 0 : values_of_row(*active, sheet).preferred();
  }
  return pixels;
}

}  // namespace

void add_distant_rates(KnownRows& rows, const KnownRows& known, const Datasheet& sheet) {
  const auto is_rate = [](const KnownRow& each) { return !each.is(RateKind::count) && !each.is(RateKind::polarity); };
  if (std::ranges::any_of(rows, is_rate)) return;
  const std::int64_t pixels = active_pixels(rows, sheet);
  const auto could_be_its_own = [&](const KnownRow& each) {
    // A symbol alone, as in "fCLK = 85 MHz", is the condition of some measurement.
    if (!has_phrase(spaced_words(each.row->name), "frequency|freq|rate|clock|period|cycle")) return false;
    const auto typical = typical_or_none(each, sheet);
    if (!typical || each.is(RateKind::refresh)) return typical.has_value();
    return *typical >= pixels * kFewestClocksPerPixelSecond && *typical <= pixels * kMostClocksPerPixelSecond;
  };
  for (const RateKind kind : {RateKind::clock, RateKind::clock_period, RateKind::refresh}) {
    for (const KnownRow& each : known) {
      if (each.is(kind) && could_be_its_own(each)) rows.push_back(each);
    }
    if (find_row(rows, kind) != nullptr) return;
  }
}

void drop_needless_period(KnownRows& rows, const Datasheet& sheet) {
  const KnownRow* frequency = find_row(rows, RateKind::clock);
  if (frequency == nullptr || !values_of_row(*frequency, sheet).typ) return;
  std::erase_if(rows, [](const KnownRow& each) { return each.is(RateKind::clock_period); });
}

Figure clock_from(Figure frequency, const Figure& period) {
  if (!frequency.given()) return period;
  if (frequency.typ) return frequency;
  if (!frequency.min) frequency.min = period.min;
  if (!frequency.max) frequency.max = period.max;
  if (period.typ) {
    // The period's rounding must not take the clock past a bound.
    const std::int64_t not_below = std::max(*period.typ, frequency.min.value_or(0));
    frequency.typ = std::min(not_below, frequency.max.value_or(not_below));
  }
  return frequency;
}

}  // namespace dtdgen
