#include "edid/edid_timing.hpp"

#include <fmt/core.h>

#include "support/text.hpp"

namespace dtdgen {

void set_edid_timing(Candidate& candidate, const EdidTiming& entry) {
  const Position at = candidate.at;
  set_clock_khz(candidate, {entry.timing.pixel_clock_khz, at});
  for (const Direction direction : kDirections) {
    const Axis& axis = axis_in(entry.timing, direction);
    AxisSheet& rows = candidate.sheet.axis(direction);
    set_parts(rows, {axis.active, at}, {axis.front_porch, at}, {axis.sync, at}, {axis.back_porch, at});
    rows.polarity = axis.polarity;
  }
  set_size(candidate, entry.size.width, entry.size.height);
  if (entry.is_interlaced) refuse_feature(candidate, at, "interlace");
  if (entry.has_borders()) {
    refuse_feature(candidate, at,
                   fmt::format("borders of {} and {}", counted(entry.horizontal_border, "pixel"),
                               counted(entry.vertical_border, "line")));
  }
  if (entry.is_stereo) warn_dropped(candidate, at, "stereo");
  if (entry.has_composite_sync) {
    candidate.findings.warning("setting-dropped", candidate.place(),
                               "the DTD names composite sync; a panel file has separate syncs only",
                               "bits 1 and 2 of its last byte were taken as their polarities; check those against "
                               "the datasheet");
  }
}

}  // namespace dtdgen
