// An EDID's timing as 'hwinfo --monitor' prints it:
//   Detailed Timings #0:
//      Resolution: 1024x768
//      Horizontal: 1024 1048 1184 1344 (+24 +160 +320) -hsync
//        Vertical:  768  771  777  806 (+3 +9 +38) -vsync
//     Frequencies: 65.00 MHz, 48.36 kHz, 60.00 Hz
#include <fmt/core.h>

#include "formats/format.hpp"
#include "formats/scan/pattern.hpp"

namespace dtdgen {
namespace {

// hwinfo takes "hsync" from the DTD's bit for the vertical sync, and "vsync" from that for the horizontal one
// (src/hd/monitor.c). It shows no sign for composite sync.
void read_hwinfo_polarity(Direction direction, const Token& other_axis, Candidate& candidate) {
  const bool is_positive = other_axis.text.starts_with('+');
  if (!is_positive && !other_axis.text.starts_with('-')) note_polarity_assumed(candidate, direction);
  candidate.sheet.axis(direction).polarity = polarity_if(is_positive);
}

}  // namespace

void read_hwinfo(Input& input) {
  const std::string_view pattern = "horizontal # # # # ? ? ? ? vertical # # # # ? ? ? ? frequencies # mhz";
  for_each_match(input, "frequencies:", pattern, [&](const Match& timing) {
    input.add(fmt::format("hwinfo's timing on line {}", timing.at.line), timing.at, [&](Candidate& candidate) {
      Datasheet& sheet = candidate.sheet;
      if (timing.behind("timings #0 resolution ?", 4)) candidate.mark = "preferred";
      timing.set_axis(Direction::horizontal, 0, candidate);
      timing.set_axis(Direction::vertical, 8, candidate);
      sheet.pixel_clock_hz = figure_of(megahertz(timing.taken[16], sheet.file));
      read_hwinfo_polarity(Direction::horizontal, timing.taken[15], candidate);
      read_hwinfo_polarity(Direction::vertical, timing.taken[7], candidate);
      if (sheet.horizontal.polarity == sheet.vertical.polarity) return;
      candidate.findings.note("figure-corrected", sheet.place(timing.taken[7].at),
                              "hwinfo prints each sync's polarity beside the other sync, so the two were swapped",
                              "the EDID itself is /sys/class/drm/*/edid, and import reads that too");
    });
  });
}

}  // namespace dtdgen
