#include "formats/datasheet/clock_rows.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/datasheet/row_values.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

using RateKind = RowMeaning::Kind;

// Other sections have other clocks too: a touch controller's is far slower, and a DSI link's is about three times the
// pixel clock. These bounds on the clock per active pixel allow for a long blanking, and for one LVDS channel of two.
constexpr std::int64_t kLeastHzPerPixel = 20;
constexpr std::int64_t kMostHzPerPixel = 160;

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

bool could_be_rate_of(const KnownRow& rate, std::int64_t pixels, const Datasheet& sheet) {
  // A symbol alone, as in "fCLK = 85 MHz", is the condition of some measurement.
  if (!has_phrase(spaced_words(rate.row->name), "frequency|freq|rate|clock|period|cycle")) return false;
  const auto typical = typical_or_none(rate, sheet);
  if (!typical || rate.is(RateKind::refresh)) return typical.has_value();
  return *typical >= pixels * kLeastHzPerPixel && *typical <= pixels * kMostHzPerPixel;
}

bool settles_clock(const KnownRow& known) {
  if (known.is(RateKind::clock) || known.is(RateKind::clock_period)) return true;
  const bool is_rate = known.is(RateKind::refresh) || known.is(RateKind::line_rate);
  return is_rate && !known.row->values[kTypColumn].empty();
}

}  // namespace

void add_distant_rates(KnownRows& rows, const KnownRows& known, Candidate& candidate) {
  if (std::ranges::any_of(rows, settles_clock)) return;
  const std::int64_t pixels = active_pixels(rows, candidate.sheet);
  for (const RateKind kind : {RateKind::clock, RateKind::clock_period, RateKind::refresh}) {
    if (find_row(rows, kind) != nullptr) return;
    for (const KnownRow& each : known) {
      if (each.is(kind) && could_be_rate_of(each, pixels, candidate.sheet)) rows.push_back(each);
    }
    if (const KnownRow* found = find_row(rows, kind)) {
      candidate.findings.note("table-assumed", candidate.sheet.place(found->row->at),
                              fmt::format("the table has no {}; that of the row {} in another section was taken",
                                          found->value_name(), quote(found->row->name)));
      return;
    }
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
