#include "formats/datasheet/unused_rows.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/text.hpp"
#include "timing/complete.hpp"

namespace dtdgen {
namespace {

constexpr std::size_t kMostRowsListed = 30;
constexpr std::ptrdiff_t kRowsAround = 3;  // before the first used row of a table, and after the last

// A number that could not be read, as "1344±10", is still in the row's name.
bool may_give_value(const TableRow& row) {
  if (row.has_numbers()) return true;
  const std::string words = spaced_words(row.name);
  const bool has_digits = words.find_first_of("0123456789") != std::string::npos;
  return has_phrase(words, "polarity|porch") || (has_digits && named_direction(row));
}

// Whether the row stands between two used rows that are close together, or near one in the same table.
bool is_beside(const TableRow& row, const KnownRows& used) {
  for (std::size_t i = 0; i < used.size(); ++i) {
    const KnownRow& each = used[i];
    if (each.row->table == row.table && std::abs(each.row - &row) <= kRowsAround) return true;
    if (i > 0 && used[i - 1].cluster == each.cluster && used[i - 1].row < &row && &row < each.row) return true;
  }
  return false;
}

std::vector<const TableRow*> unused_among(const std::vector<TableRow>& all, const KnownRows& used) {
  const auto [first, last] = std::ranges::minmax(used, {}, &KnownRow::row);
  const std::ptrdiff_t start = std::max<std::ptrdiff_t>(first.row - all.data() - kRowsAround, 0);
  const std::ptrdiff_t end = std::min(last.row - all.data() + kRowsAround + 1, std::ssize(all));
  std::vector<const TableRow*> unused;
  for (auto row = all.begin() + start; row != all.begin() + end; ++row) {
    const bool is_used = std::ranges::count(used, &*row, &KnownRow::row) > 0;
    if (!is_used && is_beside(*row, used) && may_give_value(*row)) unused.push_back(&*row);
  }
  return unused;
}

// The axis that an unused row counts along, if it shows one. Rows of rates and of times have other units.
std::optional<Direction> axis_of_unused(const TableRow& row) {
  const bool has_digits = row.has_numbers() || row.name.find_first_of("0123456789") != std::string::npos;
  if (!has_digits) return std::nullopt;
  return row.unit.empty() ? named_direction(row) : counted_direction(row);
}

void refuse_possible_total(const TableRow& row, const Candidate& candidate) {
  const auto direction = axis_of_unused(row);
  if (!direction || !lacks_total(candidate.sheet.axis(*direction))) return;
  refuse("ambiguous-value", candidate.sheet.place(row.at),
         fmt::format("this row was not understood, and no other gives the {} total", name_of(*direction)),
         fmt::format("if it is the total, write it as '{} total MIN TYP MAX'; if not, delete it", name_of(*direction)));
}

}  // namespace

std::string row_text(const TableRow& row) {
  std::vector<std::string> cells;
  const bool is_range = !row.values[kMinColumn].empty() || !row.values[kMaxColumn].empty();
  for (const std::string& value : row.values) {
    if (is_range || !value.empty()) cells.push_back(value.empty() ? "-" : value);
  }
  const std::string name = row.name.empty() ? "without a name" : quote(row.name);
  return std::string(
      trim(fmt::format("line {}, {}  {} {}", row.at.line, name, join(cells, " / "), printable(row.unit))));
}

void report_unused_rows(const std::vector<TableRow>& all, const KnownRows& known, const KnownRows& used,
                        Candidate& candidate) {
  const std::vector<const TableRow*> beside = unused_among(all, used);
  std::vector<const TableRow*> unused = beside;
  for (const KnownRow& each : known) {
    const bool is_used = std::ranges::count(used, each.row, &KnownRow::row) > 0;
    if (!is_used && std::ranges::count(unused, each.row) == 0) unused.push_back(each.row);
  }
  if (unused.empty()) return;
  std::vector<std::string> lines;
  for (const TableRow* row : unused) {
    if (lines.size() < kMostRowsListed) lines.push_back(row_text(*row));
  }
  if (unused.size() > lines.size()) lines.push_back(fmt::format("and {} more", unused.size() - lines.size()));
  candidate.findings.note("table-rows-unused", candidate.place(), "these rows were not used", join(lines, "\n"));
  for (const TableRow* row : beside) refuse_possible_total(*row, candidate);
}

}  // namespace dtdgen
