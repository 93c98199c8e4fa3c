#include "timing/candidate.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/text.hpp"
#include "timing/setting_table.hpp"

namespace dtdgen {

Candidate read_candidate(const std::string& file, std::string label, Position at,
                         const std::function<void(Candidate&)>& read) {
  Candidate candidate{.label = std::move(label), .at = at, .sheet = {.file = file, .size_at = at}};
  try {
    read(candidate);
  } catch (const Failure& failure) {
    candidate.findings.items.push_back(failure.finding);
  }
  return candidate;
}

void Input::add(std::string label, Position at, const std::function<void(Candidate&)>& read) {
  if (candidates.size() == kMostCandidates) {
    refuse("too-many-timings", place(at), fmt::format("the file holds more than {} timings", kMostCandidates),
           "copy the one that you want into a file of its own");
  }
  candidates.push_back(read_candidate(file, std::move(label), at, read));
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

void set_active(Candidate& candidate, Direction direction, Figure active, const std::string& name) {
  if (active.min.value_or(active.preferred()) != active.max.value_or(active.preferred())) {
    warn_dropped(candidate, active.at, "the range of " + name);
  }
  candidate.sheet.axis(direction).active = figure_of({active.preferred(), active.at});
}

void set_polarity_flags(Candidate& candidate, Direction direction, Stated flags, std::int64_t positive,
                        std::int64_t negative) {
  const std::int64_t stated = flags.value & (positive | negative);
  if (stated == (positive | negative)) {
    refuse("bad-value", candidate.sheet.place(flags.at),
           fmt::format("flags makes the {} sync both positive and negative", name_of(direction)));
  }
  if (stated == 0) note_polarity_assumed(candidate, direction);
  candidate.sheet.axis(direction).polarity = polarity_if(stated == positive);
}

void set_setting(Candidate& candidate, Setting setting, Stated value, std::string_view name) {
  if (row_of(setting).allows(value.value)) {
    candidate.sheet.settings[setting] = figure_of(value);
    return;
  }
  candidate.findings.warning(
      "setting-dropped", candidate.sheet.place(value.at),
      fmt::format("{} is left out: it gives {} as {}, and a panel file takes {}", name, key_of(setting),
                  row_of(setting).words.empty() ? setting_text(setting, value.value) : std::to_string(value.value),
                  allowed_text(setting)));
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
  std::vector<Finding>& items = candidate.findings.items;
  const auto other =
      std::find_if(items.begin(), items.end(), [](const Finding& each) { return each.code == "polarity-assumed"; });
  if (other != items.end()) {
    other->message = "neither sync's polarity is stated; negative was taken for both";
    return;
  }
  candidate.findings.note("polarity-assumed", candidate.place(),
                          fmt::format("the {} sync's polarity is not stated; negative was taken", name_of(direction)));
}

void keep_doubts(const Findings& of_reading, Datasheet& sheet) {
  constexpr std::size_t kLongestKept = 2000;  // in bytes; a damaged log may give hundreds of warnings
  constexpr std::string_view kMore = "; and more";
  for (const Finding& finding : of_reading.items) {
    const bool is_assumption = finding.code == "polarity-assumed" || finding.code == "table-assumed";
    if (finding.severity != Severity::warning && !is_assumption) continue;
    std::string& text = finding.code == "timing-doubtful" ? sheet.doubt : sheet.notes;
    if (text.size() < kLongestKept) {
      text += (text.empty() ? "On import, " : "; ") + printable(finding.message);
    } else if (!text.ends_with(kMore)) {
      text += kMore;
    }
  }
}

void check_flags(Candidate& candidate, Stated flags, std::span<const NamedFlag> refused,
                 std::span<const NamedFlag> dropped) {
  for (const NamedFlag& flag : refused) {
    if ((flags.value & flag.bits) != 0) refuse_feature(candidate, flags.at, flag.meaning);
  }
  for (const NamedFlag& flag : dropped) {
    if ((flags.value & flag.bits) != 0) warn_dropped(candidate, flags.at, flag.meaning);
  }
}

}  // namespace dtdgen
