// The panel timings in the text of intel_vbt_decode (igt-gpu-tools): those of block 42, and in its later releases
// those of block 58. The VBT itself says more, so import prefers to be given that.
#include <fmt/core.h>

#include "formats/format.hpp"
#include "formats/scan/pattern.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr std::string_view kImportTheVbt = "import the VBT itself, which also has the polarities and the settings";

// "Panel 2 *", "Panel 2 (1)" or "Panel 2 (LFP1)", as the releases mark the first panel's slot.
bool is_active_slot(Tokens after_number) {
  return !after_number.empty() && (after_number[0].is("*") || after_number[0].is("1") || after_number[0].is("LFP1"));
}

//   Panel 2 *
//     1024x768 clock 65000000
//     timings: 1024 1048 1184 1344 768 771 777 806 65000.00 (good)
void add_block_42_timing(const Match& timing, bool has_generic, Input& input) {
  constexpr std::size_t kHeadingReach = 24;
  const auto panel = timing.behind("panel #", kHeadingReach);
  const std::string slot = panel ? fmt::format("panel {} in ", printable(panel->taken[0].text)) : "";
  input.add(slot + "intel_vbt_decode's block 42", timing.at, [&](Candidate& candidate) {
    Datasheet& sheet = candidate.sheet;
    if (panel && is_active_slot(panel->after) && !has_generic) candidate.mark = "active";
    timing.set_axis(Direction::horizontal, 0, candidate);
    timing.set_axis(Direction::vertical, 4, candidate);
    sheet.pixel_clock_hz = figure_of(megahertz(timing.taken[8], sheet.file));
    sheet.pixel_clock_hz.typ = sheet.pixel_clock_hz.preferred() / 1000;  // it was in kHz
    for (const Direction direction : kDirections) note_polarity_assumed(candidate, direction);

    const auto size = timing.behind("? clock #", kHeadingReach);
    const std::string shown =
        fmt::format("{}x{}", sheet.horizontal.active.preferred(), sheet.vertical.active.preferred());
    if (size && !size->taken[0].is(shown)) {
      candidate.findings.warning(
          "timing-doubtful", sheet.place(size->at),
          fmt::format("the slot says {}, but its timing is {}", quote(size->taken[0].text), shown),
          std::string(kImportTheVbt));
    }
  });
}

//   Entry #3 (LFP #3): (LFP1)
//     hdisplay: 1024
//     hsync [1048, 1184] -sync
//     ...
void add_block_58_timing(const Match& timing, const Match& entry, Input& input) {
  const std::string label = fmt::format("LFP {} in intel_vbt_decode's block 58", printable(entry.taken[1].text));
  input.add(label, timing.at, [&](Candidate& candidate) {
    Datasheet& sheet = candidate.sheet;
    if (is_active_slot(entry.after)) candidate.mark = "active";
    for (const Direction direction : kDirections) {
      const std::size_t first = direction == Direction::horizontal ? 0 : 5;
      const auto figure = [&](std::size_t index) { return timing.number(first + index, candidate); };
      set_positions(sheet.axis(direction), figure(0), figure(1), figure(2), figure(4));
      sheet.axis(direction).polarity = polarity_if(timing.taken[first + 3].is("+sync"));
    }
    // The block holds kHz, which the tool multiplies by ten. A release that does not would show a likely refresh.
    constexpr double kMostLikelyHz = 240;
    Stated khz = timing.number(10, candidate);
    const double pixels =
        static_cast<double>(timing.number(4, candidate).value) * static_cast<double>(timing.number(9, candidate).value);
    if (khz.value % 10 == 0 && static_cast<double>(khz.value) * 1000 > kMostLikelyHz * pixels) {
      khz.value /= 10;
      candidate.findings.note(
          "figure-corrected", sheet.place(khz.at),
          fmt::format("intel_vbt_decode prints ten times this block's clock, so {} was taken", mhz_text(khz.value)),
          std::string(kImportTheVbt));
    }
    set_clock_khz(candidate, khz);
  });
}

}  // namespace

void read_vbt_decode(Input& input) {
  const std::size_t before = input.candidates.size();
  const std::string_view generic = "hdisplay # hsync # # ? htotal # vdisplay # vsync # # ? vtotal # clock #";
  for_each_match(input, "(lfp #", generic, [&](const Match& timing) {
    if (const auto entry = timing.behind("entry ? lfp ?", 6)) add_block_58_timing(timing, *entry, input);
  });
  const bool has_generic = input.candidates.size() > before;
  const bool hides_generic = !has_generic && mentions(input.text, "bdb block 58 ");
  for_each_match(input, "timings:", "timings # # # # # # # # # ?", [&](const Match& timing) {
    if (!timing.taken[9].is("good") && !timing.taken[9].is("BAD!")) return;
    add_block_42_timing(timing, has_generic, input);
    if (!hides_generic) return;
    input.candidates.back().findings.warning(
        "timing-doubtful", input.place(timing.at),
        "the VBT has a block 58, which Linux takes before this timing, and the text does not show it",
        std::string(kImportTheVbt));
  });
}

}  // namespace dtdgen
