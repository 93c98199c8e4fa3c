// A datasheet's timing table: which row gives which figure, and what the totals say about the doubtful ones.
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "formats/datasheet/channels.hpp"
#include "formats/datasheet/known_rows.hpp"
#include "formats/format.hpp"
#include "support/number.hpp"
#include "support/text.hpp"
#include "timing/interval.hpp"

namespace dtdgen {
namespace {

using FigureKind = RowMeaning::Kind;

constexpr std::size_t kMostRowsListed = 30;
constexpr std::size_t kFewestCounts = 3;

KnownRows::iterator find_part(KnownRows& rows, Direction direction, AxisPart part) {
  return std::find_if(rows.begin(), rows.end(), [&](const KnownRow& each) { return each.is(direction, part); });
}

// In the unit of the panel file's figure.
std::optional<std::int64_t> cell_value(const KnownRow& known, std::size_t column, const Datasheet& sheet) {
  const std::string& written = known.row->values.at(column);
  if (written.empty()) return std::nullopt;
  const auto [kind, power] = std::pair(known.meaning.kind, known.meaning.power);
  const auto give_up = [&](std::string_view code, std::string_view why) {
    refuse(code, sheet.place(known.row->at),
           fmt::format("{} in the row {} {}", quote(written), quote(known.row->name), why));
  };
  // Before three digits, a mark may part thousands. A count has no decimals, and no clock has thousands of MHz.
  std::string number = written;
  const std::size_t mark = number.find_first_of(".,");
  const bool may_be_grouped = mark <= 3 && number.size() == mark + 4 && number[0] != '0';
  if (may_be_grouped && kind == FigureKind::count && number[mark] == ',') {
    number.erase(mark, 1);
  } else if (may_be_grouped && (kind == FigureKind::count || (kind == FigureKind::clock && power < 6))) {
    give_up("ambiguous-value", "has a mark that may be a decimal one or may part thousands; write plain digits");
  } else if (std::count(number.begin(), number.end(), ',') > 1) {
    std::erase(number, ',');
  }
  constexpr std::int64_t kFemtoseconds = 1'000'000'000'000'000;
  const int decimals = power + (kind == FigureKind::clock_period ? 15 : kind == FigureKind::refresh ? 3 : 0);
  const auto value = parse_decimal(replace_all(number, ",", "."), decimals);
  const Interval allowed = kind == FigureKind::count                                      ? Interval{0, kMostCount}
                           : kind == FigureKind::refresh || kind == FigureKind::line_rate ? Interval{0, 10'000'000}
                                                                                          : Interval{0, kMostClockHz};
  if (!value || !allowed.contains(value->value) || (kind == FigureKind::count && !value->exact)) {
    give_up("bad-value", fmt::format("cannot be the {}", known.figure_name()));
  }
  if (kind != FigureKind::count && value.value().value == 0) return std::nullopt;
  return kind == FigureKind::clock_period ? divide_rounded(kFemtoseconds, value.value().value) : value.value().value;
}

Figure figure_of_row(const KnownRow& known, const Datasheet& sheet) {
  if (!known.row->fault.empty()) {
    refuse("ambiguous-value", sheet.place(known.row->at),
           fmt::format("the row {} {}", quote(known.row->name), known.row->fault),
           "give each row one min, typ and max, with - for an empty cell");
  }
  Figure figure{cell_value(known, 0, sheet), cell_value(known, 1, sheet), cell_value(known, 2, sheet), known.row->at};
  if (known.meaning.kind == FigureKind::clock_period) std::swap(figure.min, figure.max);
  if (!figure.typ && figure.min == figure.max) figure.typ = figure.min;
  if (figure.min == figure.typ && figure.max == figure.typ) figure.min = figure.max = std::nullopt;
  return figure;
}

// Gives the rows that have two readings the one that the others leave for them.
void settle_readings(KnownRows& rows, Direction direction, const Datasheet& sheet) {
  const auto has = [&](AxisPart part) { return find_part(rows, direction, part) != rows.end(); };
  const auto typical = [&](AxisPart part) {
    return has(part) ? figure_of_row(*find_part(rows, direction, part), sheet).typ : std::nullopt;
  };
  const auto actives = std::count_if(rows.begin(), rows.end(),
                                     [&](const KnownRow& each) { return each.is(direction, AxisPart::active); });
  for (KnownRow& each : rows) {
    if (each.is(direction, AxisPart::active) && each.meaning.other_part && actives > 1 && !has(AxisPart::sync)) {
      each.meaning.part = AxisPart::sync;
    }
  }
  if (!has(AxisPart::active) || !has(AxisPart::blanking) || !has(AxisPart::front_porch) || has(AxisPart::back_porch))
    return;
  KnownRow& blanking = *find_part(rows, direction, AxisPart::blanking);
  const auto total = typical(AxisPart::total);
  const std::int64_t without_front = typical(AxisPart::active).value_or(0) + typical(AxisPart::blanking).value_or(0);
  if (total && total != without_front && total == without_front + typical(AxisPart::front_porch).value_or(0)) {
    blanking.meaning.part = AxisPart::back_porch;
    blanking.meaning.includes_sync = true;
  } else if (total != without_front &&
             has_phrase(spaced_words(blanking.row->name), "hs|vs|hsync|vsync|hsd|vsd|thb|tvb")) {
    refuse(
        "ambiguous-value", sheet.place(blanking.row->at),
        fmt::format("the row {} may be the whole {} blanking, or only the sync and the back porch, and no total "
                    "settles which",
                    quote(blanking.row->name), name_of(direction)),
        fmt::format("name the row '{0} blanking' or '{0} back porch including sync', as the datasheet's diagram shows",
                    name_of(direction)));
  }
}

void set_figure(const KnownRow& known, Candidate& candidate) {
  Datasheet& sheet = candidate.sheet;
  const RowMeaning& meaning = known.meaning;
  const Direction direction = meaning.direction.value_or(Direction::horizontal);
  AxisSheet& axis = sheet.axis(direction);
  if (meaning.kind == FigureKind::polarity) {
    axis.polarity = meaning.polarity;
    return;
  }
  const Figure figure = figure_of_row(known, sheet);
  if (meaning.kind != FigureKind::count) {
    (meaning.kind == FigureKind::refresh     ? sheet.refresh_millihertz
     : meaning.kind == FigureKind::line_rate ? sheet.line_rate_hz
                                             : sheet.pixel_clock_hz) = figure;
  } else if (meaning.part != AxisPart::active) {
    axis.figure(meaning.part) = figure;
    axis.back_porch_includes_sync |= meaning.includes_sync;
  } else if (!figure.typ && figure.min && figure.max) {
    refuse("ambiguous-value", sheet.place(figure.at),
           fmt::format("the row {} gives a range, but no typical size", quote(known.row->name)));
  } else {
    set_active(candidate, direction, figure, "the " + known.figure_name());
    axis.at = figure.at;
  }
}

// Datasheets differ in whether the back porch counts the sync, and seldom say so. Returns what the total shows.
std::string cross_check(AxisSheet& axis, Direction direction) {
  if (!axis.back_porch.given()) return {};
  const auto blanking = axis.total.typ ? *axis.total.typ - axis.active.preferred() : axis.blanking.typ;
  const bool can_check = blanking && axis.front_porch.typ && axis.back_porch.typ;
  const std::int64_t left = can_check ? *blanking - *axis.front_porch.typ - *axis.back_porch.typ : -1;
  if (left == 0) axis.back_porch_includes_sync = true;
  if (left == 0 || (left > 0 && axis.sync.typ.value_or(left) == left && !axis.back_porch_includes_sync)) {
    return fmt::format("the {} {} shows that the back porch {} the sync", name_of(direction),
                       axis.total.typ ? "total" : "blanking", left == 0 ? "includes" : "does not include");
  }
  if (can_check) return {};  // work_out() reports a sum that fits neither way
  if (axis.back_porch_includes_sync)
    return fmt::format("the {} back porch includes the sync, as its row says", name_of(direction));
  return fmt::format("no total shows whether the {} back porch includes the sync; it was taken not to",
                     name_of(direction));
}

std::string row_text(const TableRow& row) {
  std::vector<std::string> cells;
  const bool is_range = !row.values[0].empty() || !row.values[2].empty();
  for (const std::string& value : row.values) {
    if (is_range || !value.empty()) cells.push_back(value.empty() ? "-" : value);
  }
  return std::string(
      trim(fmt::format("line {}, {}  {} {}", row.at.line, quote(row.name), join(cells, " / "), row.unit)));
}

// Those with numbers in the same tables, and elsewhere those that name a figure.
void note_unused_rows(const std::vector<TableRow>& all, const KnownRows& known, const KnownRows& used,
                      Candidate& candidate) {
  const auto is_among = [](const KnownRows& rows, const TableRow& row) {
    return std::any_of(rows.begin(), rows.end(), [&](const KnownRow& each) { return each.row == &row; });
  };
  constexpr int kMargin = 3;  // in lines
  std::vector<std::string> lines;
  for (const TableRow& row : all) {
    const bool is_figure = row.has_numbers() || has_phrase(spaced_words(row.name), "polarity|porch");
    if (!is_figure || lines.size() == kMostRowsListed || is_among(used, row)) continue;
    const bool is_near = std::any_of(used.begin(), used.end(), [&](const KnownRow& each) {
      return each.row->table == row.table && std::abs(each.row->at.line - row.at.line) <= kMargin;
    });
    if (is_near || is_among(known, row)) lines.push_back(row_text(row));
  }
  if (lines.empty()) return;
  candidate.findings.note("table-rows-unused", candidate.place(), "these rows were not used", join(lines, "\n"));
}

// Leaves in `rows` those that it used.
void read_timing_rows(KnownRows& rows, Candidate& candidate) {
  const auto is_rate = [](const KnownRow& each) { return each.meaning.kind == FigureKind::clock; };
  if (std::any_of(rows.begin(), rows.end(), is_rate)) {
    std::erase_if(rows, [](const KnownRow& each) { return each.meaning.kind == FigureKind::clock_period; });
  }
  for (const Direction direction : kDirections) settle_readings(rows, direction, candidate.sheet);
  std::map<std::string, const KnownRow*> by_figure;
  std::vector<std::string> lines;
  for (const KnownRow& each : rows) {
    const auto [first, is_new] = by_figure.emplace(each.figure_name(), &each);
    if (each.contradicts(*first->second)) {
      refuse("ambiguous-value", candidate.sheet.place(each.row->at),
             fmt::format("the row {} gives the {}, and so does {} on line {}", quote(each.row->name), first->first,
                         quote(first->second->row->name), first->second->row->at.line),
             "delete the row that does not apply, or correct its name");
    }
    set_figure(each, candidate);
    if (is_new) lines.push_back(fmt::format("{:<24}{}", first->first, row_text(*each.row)));
  }
  for (const Direction direction : kDirections) {
    if (std::string shown = cross_check(candidate.sheet.axis(direction), direction); !shown.empty())
      lines.push_back(std::move(shown));
  }
  candidate.findings.note("table-read", candidate.place(),
                          "the table was read as follows; compare it with the datasheet", join(lines, "\n"));
  for (const Direction direction : kDirections) {
    if (!by_figure.contains(fmt::format("{} polarity", name_of(direction))))
      note_polarity_assumed(candidate, direction);
  }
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

bool has_size(KnownRows& rows) {
  return std::all_of(kDirections.begin(), kDirections.end(),
                     [&](Direction direction) { return find_part(rows, direction, AxisPart::active) != rows.end(); });
}

// Source code and the settings of other chips have such names too, but no header, no units and no clock in MHz.
bool looks_like_table(KnownRows& rows) {
  const auto has_unit = [](const KnownRow& each) { return !each.row->unit.empty() && each.row->unit[0] >= 'A'; };
  return counts_in(rows) >= kFewestCounts &&
         (rows.front().row->table > 0 || (has_size(rows) && counts_in(rows) < rows.size()) ||
          static_cast<std::size_t>(std::count_if(rows.begin(), rows.end(), has_unit)) >= kFewestCounts);
}

void add_tables(const std::vector<TableRow>& all, Input& input) {
  constexpr std::size_t kMostTables = 16;
  const KnownRows known = known_rows(all);
  std::vector<KnownRows> timings = timings_in(known);
  const bool any_has_size = std::any_of(timings.begin(), timings.end(), has_size);
  for (KnownRows& rows : timings) {
    if ((any_has_size && !has_size(rows)) || !looks_like_table(rows) || input.candidates.size() == kMostTables)
      continue;
    const Position at = rows.front().row->at;
    input.add(fmt::format("the table on line {}", at.line), at, [&](Candidate& candidate) {
      read_timing_rows(rows, candidate);
      note_unused_rows(all, known, rows, candidate);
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
    if (input.candidates.empty()) add_tables(table_rows(input.text, breaks), input);
  }
}

}  // namespace dtdgen
