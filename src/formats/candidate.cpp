#include "formats/candidate.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/text.hpp"

namespace dtdgen {

void Input::add(std::string label, Position at, const std::function<void(Candidate&)>& read) {
  if (candidates.size() == kMostCandidates) {
    refuse("too-many-timings", place(at), fmt::format("the file holds more than {} timings", kMostCandidates),
           "copy the one that you want into a file of its own");
  }
  Candidate candidate{.label = std::move(label), .at = at, .sheet = {.file = file, .size_at = at}};
  try {
    read(candidate);
  } catch (const Failure& failure) {
    candidate.findings.items.push_back(failure.finding);
  }
  candidates.push_back(std::move(candidate));
}

Figure figure_of(Stated number) {
  return {.typ = number.value, .at = number.at};
}

void set_parts(AxisSheet& axis, Stated active, Stated front_porch, Stated sync, Stated back_porch) {
  axis.at = active.at;
  axis.active = figure_of(active);
  axis.front_porch = figure_of(front_porch);
  axis.sync = figure_of(sync);
  axis.back_porch = figure_of(back_porch);
}

void set_with_blanking(AxisSheet& axis, Stated active, Stated front_porch, Stated sync, Stated blanking) {
  set_parts(axis, active, front_porch, sync, {blanking.value - front_porch.value - sync.value, blanking.at});
}

void set_positions(AxisSheet& axis, Stated active, Stated sync_start, Stated sync_end, Stated total) {
  set_parts(axis, active, {sync_start.value - active.value, sync_start.at},
            {sync_end.value - sync_start.value, sync_end.at}, {total.value - sync_end.value, total.at});
}

void set_name(Candidate& candidate, std::string_view name) {
  if (name.size() <= kLongestImportedName) candidate.sheet.name = printable(trim(name));
}

void set_clock_khz(Candidate& candidate, Stated khz) {
  candidate.sheet.pixel_clock_hz = figure_of({khz.value * 1000, khz.at});
}

void set_size(Candidate& candidate, std::int64_t width_mm, std::int64_t height_mm) {
  if (std::min(width_mm, height_mm) < 1 || std::max(width_mm, height_mm) > kMostCount) return;
  candidate.sheet.size_mm = {static_cast<int>(width_mm), static_cast<int>(height_mm)};
}

void set_edid_timing(Candidate& candidate, const EdidTiming& entry) {
  const Position at = candidate.at;
  set_clock_khz(candidate, {entry.timing.pixel_clock_khz, at});
  for (const Direction direction : kDirections) {
    const Axis& axis = axis_in(entry.timing, direction);
    AxisSheet& figures = candidate.sheet.axis(direction);
    set_parts(figures, {axis.active, at}, {axis.front_porch, at}, {axis.sync, at}, {axis.back_porch, at});
    figures.polarity = axis.polarity;
  }
  set_size(candidate, entry.size.width, entry.size.height);
  if (entry.is_interlaced) refuse_feature(candidate, at, "interlace");
  if (entry.horizontal_border != 0 || entry.vertical_border != 0) {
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

void refuse_feature(const Candidate& candidate, Position at, std::string_view feature) {
  refuse("cannot-express", candidate.sheet.place(at),
         fmt::format("{} has {}, which a panel file cannot express", candidate.label, feature));
}

void refuse_missing(const Candidate& candidate, std::string_view name) {
  refuse("missing-figure", candidate.place(), fmt::format("{} has no {}", candidate.label, name));
}

void warn_dropped(Candidate& candidate, Position at, std::string_view setting) {
  candidate.findings.warning("setting-dropped", candidate.sheet.place(at),
                             fmt::format("{} has no place in a panel file, and is left out", setting));
}

void note_polarity_assumed(Candidate& candidate, Direction direction) {
  candidate.findings.note("polarity-assumed", candidate.place(),
                          fmt::format("the {} sync's polarity is not stated; negative was taken", name_of(direction)));
}

}  // namespace dtdgen
