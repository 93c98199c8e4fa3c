#include "formats/datasheet/row_values.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/datasheet/symbols.hpp"
#include "support/number.hpp"
#include "support/text.hpp"
#include "timing/interval.hpp"

namespace dtdgen {
namespace {

using ValueKind = RowMeaning::Kind;

// Of ten, from the row's unit to the one that its value is kept in: Hz, mHz or femtoseconds.
int power_to_keep(const RowMeaning& meaning) {
  if (meaning.kind == ValueKind::clock_period) return meaning.power + 15;
  return meaning.kind == ValueKind::refresh ? meaning.power + 3 : meaning.power;
}

std::int64_t largest_value(ValueKind kind) {
  if (kind == ValueKind::count) return kMostCount;
  return kind == ValueKind::refresh || kind == ValueKind::line_rate ? 10'000'000 : kMostClockHz;
}

std::optional<std::int64_t> cell_value(const KnownRow& known, std::size_t column, const Datasheet& sheet) {
  const std::string& written = known.row->values.at(column);
  if (written.empty()) return std::nullopt;
  const Place place = sheet.place(known.row->at);
  const std::string cell = fmt::format("{} in the row {}", quote(written), quote(known.row->name));
  const bool is_count = known.is(ValueKind::count);

  // Before three digits, a mark may separate thousands. A count has no decimals, and no clock has thousands of MHz.
  std::string number = written;
  const std::size_t mark = number.find_first_of(".,");
  const bool may_be_grouped = mark <= 3 && number.size() == mark + 4 && number[0] != '0';
  if (may_be_grouped && is_count && number[mark] == ',') {
    number.erase(mark, 1);
  } else if (may_be_grouped && (is_count || (known.is(ValueKind::clock) && known.meaning.power < 6))) {
    refuse("ambiguous-value", place,
           cell + " has a mark that may be a decimal point or may separate thousands; write plain digits");
  } else if (std::ranges::count(number, ',') > 1) {
    std::erase(number, ',');
  }

  const auto parsed = parse_decimal(replace_all(number, ",", "."), power_to_keep(known.meaning));
  if (!parsed || !Interval{0, largest_value(known.meaning.kind)}.contains(parsed->value) ||
      (is_count && !parsed->exact))
    refuse("bad-value", place, fmt::format("{} cannot be the {}", cell, known.value_name()));
  if (!is_count && parsed->value == 0) return std::nullopt;
  constexpr std::int64_t kFemtoseconds = 1'000'000'000'000'000;
  return known.is(ValueKind::clock_period) ? divide_rounded(kFemtoseconds, parsed->value) : parsed->value;
}

}  // namespace

Figure values_of_row(const KnownRow& known, const Datasheet& sheet) {
  if (!known.row->fault.empty()) {
    refuse("ambiguous-value", sheet.place(known.row->at),
           fmt::format("the row {} {}", quote(known.row->name), known.row->fault),
           "give each row one min, typ and max, with - for an empty cell");
  }
  if (known.is(ValueKind::count) && names_two_counts(known.row->name)) {
    refuse("ambiguous-value", sheet.place(known.row->at),
           fmt::format("the row {} has the symbols of two rows, and the numbers of one", quote(known.row->name)),
           "give each row a line of its own; 'pdftotext -layout' keeps a PDF's rows together");
  }
  Figure figure{cell_value(known, kMinColumn, sheet), cell_value(known, kTypColumn, sheet),
                cell_value(known, kMaxColumn, sheet), known.row->at};
  if (known.is(ValueKind::clock_period)) std::swap(figure.min, figure.max);
  if (!figure.typ && figure.min == figure.max) figure.typ = figure.min;
  if (figure.min == figure.typ && figure.max == figure.typ) figure.min = figure.max = std::nullopt;
  return figure;
}

bool is_descending(const Figure& figure) {
  if (!figure.min || !figure.max || *figure.min <= *figure.max) return false;
  return !figure.typ || Interval{*figure.max, *figure.min}.contains(*figure.typ);
}

}  // namespace dtdgen
