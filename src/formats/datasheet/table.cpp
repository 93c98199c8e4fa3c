// A datasheet's timing table, from its text to a candidate. The steps, each in a file of its own:
//   rows         the text as rows, with words, header and columns
//   split_rows   rows that stand on several lines
//   known_rows   what each row means (row_names, symbols), and which rows make one timing
//   row_values   the cells as numbers
//   clock_rows   which row gives the clock
//   porches      what the totals say of the porches
//   unused_rows  the rows that gave no value
//   channels     whether the table counts one LVDS channel of two
#include <fmt/core.h>

#include <algorithm>

#include "formats/datasheet/channels.hpp"
#include "formats/datasheet/clock_rows.hpp"
#include "formats/datasheet/porches.hpp"
#include "formats/datasheet/row_values.hpp"
#include "formats/datasheet/rows.hpp"
#include "formats/datasheet/split_rows.hpp"
#include "formats/datasheet/unused_rows.hpp"
#include "formats/format.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

using TableValue = RowMeaning::Kind;

// Some tables pair the narrowest sync with the widest back porch, and so give that range from high to low.
Figure ascending_values(const KnownRow& known, Candidate& candidate) {
  Figure figure = values_of_row(known, candidate.sheet);
  if (!is_descending(figure)) return figure;
  std::swap(figure.min, figure.max);
  candidate.findings.note(
      "table-assumed", candidate.sheet.place(figure.at),
      fmt::format("the range of the {} runs from high to low; its min and max were swapped", known.value_name()));
  return figure;
}

void set_count(const KnownRow& known, const Figure& figure, Candidate& candidate) {
  const Direction direction = known.meaning.direction.value_or(Direction::horizontal);
  AxisSheet& axis = candidate.sheet.axis(direction);
  if (known.meaning.part != AxisPart::active) {
    axis.figure(known.meaning.part) = figure;
    axis.back_porch_includes_sync |= known.meaning.includes_sync;
    return;
  }
  if (!figure.typ && figure.min && figure.max) {
    refuse("ambiguous-value", candidate.sheet.place(figure.at),
           fmt::format("the row {} gives a range, but no typical size", quote(known.row->name)));
  }
  if (figure.min.value_or(figure.preferred()) != figure.max.value_or(figure.preferred())) {
    candidate.findings.warning("timing-doubtful", candidate.sheet.place(figure.at),
                               fmt::format("the row {} has a range, which a panel's {} does not; {} was taken",
                                           quote(known.row->name), known.value_name(), figure.preferred()));
  }
  axis.active = {.typ = figure.preferred(), .at = figure.at};
  axis.at = figure.at;
}

// `rows` has one for each value.
void set_values(const KnownRows& rows, Candidate& candidate) {
  Datasheet& sheet = candidate.sheet;
  Figure by_period;
  for (const KnownRow& known : rows) {
    if (known.is(TableValue::polarity)) {
      sheet.axis(known.meaning.direction.value_or(Direction::horizontal)).polarity = known.meaning.polarity;
      continue;
    }
    const Figure figure = ascending_values(known, candidate);
    if (known.is(TableValue::count)) set_count(known, figure, candidate);
    if (known.is(TableValue::clock)) sheet.pixel_clock_hz = figure;
    if (known.is(TableValue::clock_period)) by_period = figure;
    if (known.is(TableValue::line_rate)) sheet.line_rate_hz = figure;
    if (known.is(TableValue::refresh)) sheet.refresh_millihertz = figure;
  }
  sheet.pixel_clock_hz = clock_from(sheet.pixel_clock_hz, by_period);
}

// The first row of each value, or a later one that adds its range. Refuses a later one that says something else.
KnownRows without_repeats(const KnownRows& rows, const Datasheet& sheet) {
  KnownRows firsts;
  for (const KnownRow& each : rows) {
    if (!each.is(TableValue::polarity)) values_of_row(each, sheet);  // a row's own fault is the better cause to name
    const auto first =
        std::ranges::find_if(firsts, [&](const KnownRow& other) { return other.meaning.is_same_value(each.meaning); });
    if (first == firsts.end()) {
      firsts.push_back(each);
    } else if (each.contradicts(*first)) {
      refuse("ambiguous-value", sheet.place(each.row->at),
             fmt::format("the row {} gives the {}, and so does {} on line {}", quote(each.row->name), each.value_name(),
                         quote(first->row->name), first->row->at.line),
             "delete the row that does not apply, or correct its name");
    } else if (!first->row->single_number().empty() && each.row->single_number().empty()) {
      *first = each;
    }
  }
  return firsts;
}

void note_reading(const KnownRows& rows, const std::vector<std::string>& conclusions, Candidate& candidate) {
  std::vector<std::string> lines;
  lines.reserve(rows.size() + conclusions.size());
  for (const KnownRow& each : rows) lines.push_back(fmt::format("{:<24}{}", each.value_name(), row_text(*each.row)));
  lines.insert(lines.end(), conclusions.begin(), conclusions.end());
  candidate.findings.note("table-read", candidate.place(),
                          "the table was read as follows; compare it with the datasheet", join(lines, "\n"));
  for (const Direction direction : kDirections) {
    const auto is_its_polarity = [&](const KnownRow& each) {
      return each.is(TableValue::polarity) && each.meaning.direction == direction;
    };
    if (std::ranges::none_of(rows, is_its_polarity)) note_polarity_assumed(candidate, direction);
  }
}

// Leaves in `rows` those that it used.
void read_timing_rows(KnownRows& rows, Candidate& candidate) {
  Datasheet& sheet = candidate.sheet;
  drop_needless_period(rows, sheet);
  for (const Direction direction : kDirections) settle_readings(rows, direction, sheet);
  const KnownRows firsts = without_repeats(rows, sheet);
  set_values(firsts, candidate);
  std::vector<std::string> conclusions;
  for (const Direction direction : kDirections) {
    std::string conclusion = settle_back_porch(sheet.axis(direction), direction);
    if (!conclusion.empty()) conclusions.push_back(std::move(conclusion));
  }
  note_reading(firsts, conclusions, candidate);
  for (const Direction direction : kDirections) open_hidden_sync(candidate, direction);
}

void refuse_gaps(const Candidate& candidate) {
  const Datasheet& sheet = candidate.sheet;
  const auto lacks = [&](std::string_view what, std::string_view example) {
    refuse("missing-figure", candidate.place(), fmt::format("no row of the table was recognised as the {}", what),
           fmt::format("add or rename one, as in '{}'", example));
  };
  if (!sheet.horizontal.active.given()) lacks("active width", "Horizontal active 800");
  if (!sheet.vertical.active.given()) lacks("active height", "Vertical active 480");
  if (!sheet.pixel_clock_hz.given() && !sheet.refresh_millihertz.given() && !sheet.line_rate_hz.given()) {
    lacks("clock or the refresh, with its unit", "Clock frequency 33.3 MHz");
  }
}

// Source code and the settings of other chips have such names too, but no header, no units and no clock in MHz.
bool looks_like_table(const KnownRows& rows) {
  constexpr std::size_t kFewestCounts = 3;
  if (counts_in(rows) < kFewestCounts) return false;
  const auto has_unit = [](const KnownRow& each) { return !each.row->unit.empty() && each.row->unit[0] >= 'A'; };
  const bool has_header = rows.front().row->table > 0;
  const bool has_size_and_rate = has_size(rows) && counts_in(rows) < rows.size();
  return has_header || has_size_and_rate ||
         static_cast<std::size_t>(std::ranges::count_if(rows, has_unit)) >= kFewestCounts;
}

void add_tables(const std::vector<TableRow>& all, Input& input) {
  constexpr std::size_t kMostTables = 16;
  const KnownRows known = known_rows(all);
  std::vector<KnownRows> timings = timings_in(known);
  std::erase_if(timings, [](const KnownRows& rows) { return !looks_like_table(rows); });
  if (std::ranges::any_of(timings, has_size))
    std::erase_if(timings, [](const KnownRows& rows) { return !has_size(rows); });
  timings.resize(std::min(timings.size(), kMostTables));
  for (KnownRows& rows : timings) {
    const Position at = rows.front().row->at;
    input.add(fmt::format("the table on line {}", at.line), at, [&](Candidate& candidate) {
      // With several timings, nothing shows which of them a distant clock belongs to.
      if (timings.size() == 1) add_distant_rates(rows, known, candidate);
      read_timing_rows(rows, candidate);
      report_unused_rows(all, known, rows, candidate);
      refuse_gaps(candidate);
      settle_channels(rows, input.text, candidate);
    });
  }
}

}  // namespace

void read_datasheet_table(Input& input) {
  constexpr std::size_t kLongestDatasheet = 1 << 20;  // in bytes; a longer text is a log
  if (input.text.size() > kLongestDatasheet) return;
  for (const RowBreaks breaks : {RowBreaks::lines, RowBreaks::names}) {
    std::vector<TableRow> rows = table_rows(input.text, breaks);
    join_split_rows(rows);
    add_tables(rows, input);
    if (!input.candidates.empty()) return;
  }
}

}  // namespace dtdgen
