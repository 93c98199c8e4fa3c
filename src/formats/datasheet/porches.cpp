#include "formats/datasheet/porches.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/datasheet/row_values.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

std::optional<std::int64_t> typical_count(const KnownRows& rows, Direction direction, AxisPart part,
                                          const Datasheet& sheet) {
  const KnownRow* row = find_row(rows, direction, part);
  if (row == nullptr) return std::nullopt;
  return values_of_row(*row, sheet).typ;
}

// LG's "Width-Active" is the active size, but the sync where another row is named "Active".
void settle_width_active(KnownRows& rows, Direction direction) {
  const auto is_active = [&](const KnownRow& each) { return each.is(direction, AxisPart::active); };
  if (std::ranges::count_if(rows, is_active) < 2 || find_row(rows, direction, AxisPart::sync) != nullptr) return;
  const auto sync =
      std::ranges::find_if(rows, [&](const KnownRow& each) { return is_active(each) && each.meaning.may_be_sync; });
  if (sync != rows.end()) sync->meaning.part = AxisPart::sync;
}

// A table may give the sync, the back porch, and their sum too. A wrong sum stays, and is refused as a second back
// porch.
void drop_repeated_sum(KnownRows& rows, Direction direction, const Datasheet& sheet) {
  const auto is_sum = [&](const KnownRow& each) {
    return each.is(direction, AxisPart::back_porch) && each.meaning.includes_sync;
  };
  const auto sum = std::ranges::find_if(rows, is_sum);
  if (sum == rows.end()) return;
  KnownRows others = rows;
  std::erase_if(others, is_sum);
  const auto sync = typical_count(others, direction, AxisPart::sync, sheet);
  const auto back_porch = typical_count(others, direction, AxisPart::back_porch, sheet);
  if (sync && back_porch && values_of_row(*sum, sheet).typ == *sync + *back_porch) rows = others;
}

// Innolux and others call the sync and the back porch together "HS blanking", thb.
void settle_blanking(KnownRows& rows, Direction direction, const Datasheet& sheet) {
  const auto has = [&](AxisPart part) { return find_row(rows, direction, part) != nullptr; };
  const auto typical = [&](AxisPart part) { return typical_count(rows, direction, part, sheet); };
  const auto blanking =
      std::ranges::find_if(rows, [&](const KnownRow& each) { return each.is(direction, AxisPart::blanking); });
  if (blanking == rows.end() || !has(AxisPart::active) || !has(AxisPart::front_porch) || has(AxisPart::back_porch))
    return;
  const auto total = typical(AxisPart::total);
  const std::int64_t without_front = typical(AxisPart::active).value_or(0) + typical(AxisPart::blanking).value_or(0);
  if (total == without_front) return;
  if (total == without_front + typical(AxisPart::front_porch).value_or(0)) {
    blanking->meaning.part = AxisPart::back_porch;
    blanking->meaning.includes_sync = true;
  } else if (has_phrase(spaced_words(blanking->row->name), "hs|vs|hsync|vsync|hsd|vsd|thb|tvb")) {
    refuse(
        "ambiguous-value", sheet.place(blanking->row->at),
        fmt::format("the row {} may be the whole {} blanking, or only the sync and the back porch, and no total "
                    "settles which",
                    quote(blanking->row->name), name_of(direction)),
        fmt::format("name the row '{0} blanking' or '{0} back porch including sync', as the datasheet's diagram shows",
                    name_of(direction)));
  }
}

}  // namespace

void settle_readings(KnownRows& rows, Direction direction, const Datasheet& sheet) {
  settle_width_active(rows, direction);
  drop_repeated_sum(rows, direction, sheet);
  settle_blanking(rows, direction, sheet);
}

std::string settle_back_porch(AxisSheet& axis, Direction direction) {
  if (!axis.back_porch.given()) return {};
  const std::string_view name = name_of(direction);
  const auto blanking = axis.total.typ ? *axis.total.typ - axis.active.preferred() : axis.blanking.typ;
  if (!blanking || !axis.front_porch.typ || !axis.back_porch.typ) {
    if (axis.back_porch_includes_sync) return fmt::format("the {} back porch includes the sync, as its row says", name);
    return fmt::format("no total shows whether the {} back porch includes the sync; it was taken not to", name);
  }
  const std::string_view witness = axis.total.typ ? "total" : "blanking";
  const std::int64_t left_for_sync = *blanking - *axis.front_porch.typ - *axis.back_porch.typ;
  if (left_for_sync == 0) {
    axis.back_porch_includes_sync = true;
    return fmt::format("the {} {} shows that the back porch includes the sync", name, witness);
  }
  const bool is_sync = left_for_sync > 0 && axis.sync.typ.value_or(left_for_sync) == left_for_sync;
  if (!is_sync || axis.back_porch_includes_sync) return {};
  return fmt::format("the {} {} shows that the back porch does not include the sync", name, witness);
}

void open_hidden_sync(Candidate& candidate, Direction direction) {
  AxisSheet& axis = candidate.sheet.axis(direction);
  if (!axis.back_porch_includes_sync || axis.sync.given()) return;
  const std::int64_t both = axis.back_porch.preferred();
  const std::int64_t widest = std::max<std::int64_t>(axis.back_porch.min.value_or(both) - 1, 1);
  axis.sync = {.min = 1, .max = widest, .at = axis.back_porch.at};
  candidate.findings.note("table-assumed", candidate.sheet.place(axis.back_porch.at),
                          fmt::format("the table gives the {} sync and back porch only together, as {}; any sync from "
                                      "1 to {} was taken as allowed",
                                      name_of(direction), both, widest));
}

}  // namespace dtdgen
