// Linux's and U-Boot's struct display_timing (video/display_timing.h), each of whose values is { min, typ, max }.
#include <array>

#include "formats/format.hpp"
#include "formats/scan/c_text.hpp"
#include "formats/scan/panel_desc.hpp"

namespace dtdgen {
namespace {

constexpr auto kDisplayFlags = std::to_array<Constant>({{"DISPLAY_FLAGS_HSYNC_LOW", 1 << 0},
                                                        {"DISPLAY_FLAGS_HSYNC_HIGH", 1 << 1},
                                                        {"DISPLAY_FLAGS_VSYNC_LOW", 1 << 2},
                                                        {"DISPLAY_FLAGS_VSYNC_HIGH", 1 << 3},
                                                        {"DISPLAY_FLAGS_DE_LOW", 1 << 4},
                                                        {"DISPLAY_FLAGS_DE_HIGH", 1 << 5},
                                                        {"DISPLAY_FLAGS_PIXDATA_POSEDGE", 1 << 6},
                                                        {"DISPLAY_FLAGS_PIXDATA_NEGEDGE", 1 << 7},
                                                        {"DISPLAY_FLAGS_INTERLACED", 1 << 8},
                                                        {"DISPLAY_FLAGS_DOUBLESCAN", 1 << 9},
                                                        {"DISPLAY_FLAGS_DOUBLECLK", 1 << 10},
                                                        {"DISPLAY_FLAGS_SYNC_POSEDGE", 1 << 11},
                                                        {"DISPLAY_FLAGS_SYNC_NEGEDGE", 1 << 12}});
constexpr auto kRefusedDisplayFlags =
    std::to_array<NamedFlag>({{1 << 8, "interlace"}, {1 << 9, "double scan"}, {1 << 10, "a doubled clock"}});
constexpr auto kDroppedDisplayFlags = std::to_array<NamedFlag>(
    {{3 << 4, "the polarity of DE"}, {3 << 6, "the clock edge of the data"}, {3 << 11, "the clock edge of the syncs"}});

// Some drivers list a back porch from its largest value down, as it shrinks where the sync grows.
Figure read_timing_entry(const MemberReader& members, const std::string& name) {
  const Figure figure = members.range(name);
  if (!figure.min || !figure.max || *figure.min <= *figure.max) return figure;
  warn_dropped(members.candidate, figure.at, "the falling range of " + name);
  return {.typ = figure.typ, .at = figure.at};
}

void read_timing_entries(const Initialiser& initialiser, Candidate& candidate) {
  const MemberReader members{initialiser, kDisplayFlags, candidate};
  const Stated flags = members.flags("flags");
  candidate.sheet.pixel_clock_hz = members.range("pixelclock");
  for (const Direction direction : kDirections) {
    const std::string letter(name_of(direction).substr(0, 1));
    AxisSheet& axis = candidate.sheet.axis(direction);
    axis.at = initialiser.at;
    set_active(candidate, direction, members.range(letter + "active"), letter + "active");
    axis.front_porch = read_timing_entry(members, letter + "front_porch");
    axis.sync = read_timing_entry(members, letter + "sync_len");
    axis.back_porch = read_timing_entry(members, letter + "back_porch");
    const std::int64_t low = direction == Direction::horizontal ? 1 << 0 : 1 << 2;
    set_polarity_flags(candidate, direction, flags, low << 1, low);
  }
  check_flags(candidate, flags, kRefusedDisplayFlags, kDroppedDisplayFlags);
}

}  // namespace

void read_display_timing(Input& input) {
  const std::size_t first = input.candidates.size();
  read_initialisers(input, "pixelclock", "display_timing", read_timing_entries);
  read_panel_descs(input, first);
}

}  // namespace dtdgen
