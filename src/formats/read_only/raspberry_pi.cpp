// hdmi_timings and dpi_timings of a Raspberry Pi's config.txt (its documentation, "Legacy config.txt options"):
//   hdmi_timings=<width> <polarity> <front> <sync> <back> <height> <polarity> <front> <sync> <back>
//                <v_sync_offset_a> <v_sync_offset_b> <pixel_rep> <frame_rate> <interlaced> <Hz> <aspect_ratio>
#include <fmt/core.h>

#include <algorithm>

#include "formats/format.hpp"
#include "formats/scan/pattern.hpp"

namespace dtdgen {
namespace {

constexpr std::size_t kPiFigures = 17;

struct PiFeature {
  std::size_t index;
  std::string_view meaning;
};
constexpr auto kPiFeatures = std::to_array<PiFeature>(
    {{10, "a v_sync_offset_a"}, {11, "a v_sync_offset_b"}, {12, "pixel repetition"}, {14, "interlace"}});

void read_pi_figures(const Match& line, Candidate& candidate) {
  if (line.taken.size() != kPiFigures) {
    refuse("missing-figure", candidate.place(),
           fmt::format("{} needs {} numbers, and has {}", candidate.label, kPiFigures,
                       line.taken.size() > kPiFigures ? "more" : std::to_string(line.taken.size())));
  }
  const auto figure = [&](std::size_t index) { return line.number(index, candidate); };
  for (const Direction direction : kDirections) {
    const std::size_t first = direction == Direction::horizontal ? 0 : 5;
    AxisSheet& axis = candidate.sheet.axis(direction);
    set_parts(axis, figure(first), figure(first + 2), figure(first + 3), figure(first + 4));
    const Stated polarity = figure(first + 1);
    if (polarity.value > 1) {
      refuse("bad-value", candidate.sheet.place(polarity.at),
             fmt::format("the {} sync's polarity is {}; it must be 0 or 1", name_of(direction), polarity.value));
    }
    axis.polarity = polarity_if(polarity.value == 1);
  }
  candidate.sheet.pixel_clock_hz = figure_of(figure(15));
  for (const auto& [index, meaning] : kPiFeatures) {
    if (figure(index).value != 0) refuse_feature(candidate, figure(index).at, meaning);
  }
  candidate.findings.note("polarity-assumed", candidate.place(),
                          "a polarity of 0 was taken as negative and 1 as positive; Raspberry Pi's documentation says "
                          "only that 1 inverts the sync");
}

}  // namespace

void read_raspberry_pi(Input& input) {
  for (const std::string_view key : {"hdmi_timings", "dpi_timings"}) {
    for_each_match(input, key, fmt::format("{} #", key), [&](Match line) {
      // "hdmi_timings:1=" is for the second port.
      const Token& first = line.taken[0];
      if (input.text.substr(static_cast<std::size_t>(first.text.data() - input.text.data()) + 1).starts_with('=')) {
        line.taken.clear();
      }
      for (const Token& word : line.after) {
        if (!is_number(word) || line.taken.size() > kPiFigures) break;
        line.taken.push_back(word);
      }
      input.add(std::string(key), line.at, [&](Candidate& candidate) { read_pi_figures(line, candidate); });
    });
  }
}

}  // namespace dtdgen
