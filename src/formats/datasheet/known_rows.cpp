#include "formats/datasheet/known_rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "timing/candidate.hpp"

namespace dtdgen {
namespace {

constexpr std::ptrdiff_t kFarthestRows = 12;  // between two rows of one table, or a row and its heading

}  // namespace

bool KnownRow::is(Direction direction, AxisPart part) const {
  return meaning.kind == RowMeaning::Kind::count && meaning.direction == direction && meaning.part == part;
}

std::string KnownRow::figure_name() const {
  const Direction direction = meaning.direction.value_or(Direction::horizontal);
  if (meaning.kind == RowMeaning::Kind::count) return name_of(Field{direction, meaning.part});
  if (meaning.kind == RowMeaning::Kind::polarity) return fmt::format("{} polarity", name_of(direction));
  if (meaning.kind == RowMeaning::Kind::clock_period) return "clock period";
  return meaning.kind == RowMeaning::Kind::clock     ? "pixel clock"
         : meaning.kind == RowMeaning::Kind::refresh ? "refresh"
                                                     : "line rate";
}

bool KnownRow::contradicts(const KnownRow& other) const {
  return figure_name() == other.figure_name() &&
         (meaning.kind == RowMeaning::Kind::polarity ? meaning.polarity != other.meaning.polarity
                                                     : row->values != other.row->values);
}

std::size_t counts_in(const KnownRows& rows) {
  return static_cast<std::size_t>(std::count_if(
      rows.begin(), rows.end(), [](const KnownRow& each) { return each.meaning.kind == RowMeaning::Kind::count; }));
}

KnownRows known_rows(const std::vector<TableRow>& rows) {
  KnownRows known;
  KnownRows close;
  const auto end_cluster = [&] {
    if (counts_in(close) > 1 && known.size() + close.size() <= kMostCandidates)
      known.insert(known.end(), close.begin(), close.end());
    close.clear();
  };
  const TableRow* heading = nullptr;
  // A heading that is centred beside its rows comes after the first of them, and then cannot say where they end.
  bool headings_lead = true;
  int table = 0;
  for (const TableRow& row : rows) {
    if (std::exchange(table, row.table) != row.table) headings_lead = true;
    if (heading != nullptr && &row - heading > kFarthestRows) heading = nullptr;
    if (named_direction(row)) heading = &row;
    auto meaning = meaning_of(row);
    if (meaning && meaning->kind == RowMeaning::Kind::count && !meaning->direction) {
      headings_lead = headings_lead && heading != nullptr;
      if (!headings_lead) continue;
      meaning->direction = named_direction(*heading);
    }
    std::vector<RowMeaning> meanings = polarities_of(row, meaning);
    if (meaning) meanings.insert(meanings.begin(), *meaning);
    for (const RowMeaning& each : meanings) {
      if (!close.empty() && &row - close.back().row > kFarthestRows) end_cluster();
      close.push_back({&row, each});
    }
  }
  end_cluster();
  return known;
}

std::vector<KnownRows> timings_in(const KnownRows& known) {
  std::vector<KnownRows> timings;
  for (auto start = known.begin(); start != known.end();) {
    const auto end =
        std::find_if(start, known.end(), [&](const KnownRow& each) { return each.row->table != start->row->table; });
    const auto is_anew = [](const KnownRow& a, const KnownRow& b) { return a.contradicts(b); };
    if (timings.empty() ||
        std::find_first_of(start, end, timings.back().begin(), timings.back().end(), is_anew) != end) {
      timings.emplace_back();
    }
    timings.back().insert(timings.back().end(), start, end);
    start = end;
  }
  return timings;
}

}  // namespace dtdgen
