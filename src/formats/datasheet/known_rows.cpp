#include "formats/datasheet/known_rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "timing/candidate.hpp"

namespace dtdgen {
namespace {

constexpr std::ptrdiff_t kFarthestRows = 12;  // between two rows of one table, or a row and its heading

// Splits `rows` wherever `key` changes.
template <typename Key>
std::vector<KnownRows> runs_of(const KnownRows& rows, Key key) {
  std::vector<KnownRows> runs;
  for (const KnownRow& each : rows) {
    if (runs.empty() || key(runs.back().back()) != key(each)) runs.emplace_back();
    runs.back().push_back(each);
  }
  return runs;
}

bool has_counted_unit(const KnownRows& rows) {
  return std::ranges::any_of(rows, [](const KnownRow& each) { return counted_direction(*each.row).has_value(); });
}

// A list of pins has "Hsync 27" and "Vsync 28", but no other count.
bool has_several_counts(const KnownRows& rows) {
  const auto is_no_sync = [](const KnownRow& each) {
    return each.is(RowMeaning::Kind::count) && each.meaning.part != AxisPart::sync;
  };
  return counts_in(rows) > 1 && (std::ranges::any_of(rows, is_no_sync) || has_counted_unit(rows));
}

std::vector<KnownRows> clusters_of_counts(const KnownRows& known) {
  std::vector<KnownRows> clusters = runs_of(known, [](const KnownRow& each) { return each.cluster; });
  std::erase_if(clusters, [](const KnownRows& rows) { return !has_several_counts(rows); });
  // Beside a whole table with units, numbers without any are those of a diagram, of prose or of the EDID.
  const auto is_whole = [](const KnownRows& rows) { return has_size(rows) && has_counted_unit(rows); };
  const auto has_no_unit = [](const KnownRows& rows) {
    return !has_counted_unit(rows) && counts_in(rows) == rows.size();
  };
  if (std::ranges::any_of(clusters, is_whole)) std::erase_if(clusters, has_no_unit);
  return clusters;
}

// As the label of a diagram does, below the table.
bool repeats_typical(const TableRow& label, const TableRow& row) {
  return !label.single_number().empty() && label.single_number() == row.values[kTypColumn];
}

bool gives_value_again(const KnownRows& table, const KnownRows& timing) {
  const auto contradicts = [](const KnownRow& a, const KnownRow& b) { return a.contradicts(b); };
  return std::ranges::find_first_of(table, timing, contradicts) != table.end();
}

}  // namespace

bool KnownRow::is(Direction direction, AxisPart part) const {
  return is(RowMeaning::Kind::count) && meaning.direction == direction && meaning.part == part;
}

std::string KnownRow::value_name() const {
  const Direction direction = meaning.direction.value_or(Direction::horizontal);
  switch (meaning.kind) {
    case RowMeaning::Kind::clock:
      return "pixel clock";
    case RowMeaning::Kind::clock_period:
      return "clock period";
    case RowMeaning::Kind::line_rate:
      return "line rate";
    case RowMeaning::Kind::refresh:
      return "refresh";
    case RowMeaning::Kind::polarity:
      return fmt::format("{} polarity", name_of(direction));
    case RowMeaning::Kind::count:
      break;
  }
  return name_of(Field{direction, meaning.part});
}

bool KnownRow::contradicts(const KnownRow& other) const {
  if (!meaning.is_same_value(other.meaning)) return false;
  if (is(RowMeaning::Kind::polarity)) return meaning.polarity != other.meaning.polarity;
  return row->values != other.row->values && !repeats_typical(*row, *other.row) && !repeats_typical(*other.row, *row);
}

const KnownRow* find_row(const KnownRows& rows, Direction direction, AxisPart part) {
  const auto found = std::ranges::find_if(rows, [&](const KnownRow& each) { return each.is(direction, part); });
  return found == rows.end() ? nullptr : &*found;
}

const KnownRow* find_row(const KnownRows& rows, RowMeaning::Kind kind) {
  const auto found = std::ranges::find_if(rows, [&](const KnownRow& each) { return each.is(kind); });
  return found == rows.end() ? nullptr : &*found;
}

std::size_t counts_in(const KnownRows& rows) {
  return static_cast<std::size_t>(
      std::ranges::count_if(rows, [](const KnownRow& each) { return each.is(RowMeaning::Kind::count); }));
}

bool has_size(const KnownRows& rows) {
  return find_row(rows, Direction::horizontal, AxisPart::active) != nullptr &&
         find_row(rows, Direction::vertical, AxisPart::active) != nullptr;
}

KnownRows known_rows(const std::vector<TableRow>& rows) {
  KnownRows known;
  const TableRow* heading = nullptr;
  // A heading that is centred beside its rows comes after the first of them, and then cannot say where they end.
  bool headings_lead = true;
  int table = 0;
  int cluster = 0;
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
      if (!known.empty() && &row - known.back().row > kFarthestRows) ++cluster;
      known.push_back({&row, each, cluster});
    }
    if (known.size() > kMostCandidates) return {};  // a log, and no datasheet
  }
  return known;
}

std::vector<KnownRows> timings_in(const KnownRows& known) {
  std::vector<KnownRows> timings;
  for (const KnownRows& cluster : clusters_of_counts(known)) {
    for (const KnownRows& table : runs_of(cluster, [](const KnownRow& each) { return each.row->table; })) {
      if (timings.empty() || gives_value_again(table, timings.back())) timings.emplace_back();
      timings.back().insert(timings.back().end(), table.begin(), table.end());
    }
  }
  return timings;
}

}  // namespace dtdgen
