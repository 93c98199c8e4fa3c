// The rules of rules.hpp about two LVDS channels. Datasheets often count one channel of the two: some in the clock and
// the horizontal values, some in the clock alone.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "support/text.hpp"
#include "timing/rules.hpp"

namespace dtdgen {
namespace {

// Pixels that are not quite square exist; a wrong size is usually out by far more.
constexpr double kMostAspectError = 0.10;
// Panels with two channels are not made narrower, or for a slower refresh.
constexpr int kNarrowestDualPanel = 1024;
constexpr double kSlowestDualPanelHz = 40;
constexpr int kHalfOfFullHd = 960;

// Halves of the common sizes with two channels. None is a common size itself.
constexpr auto kHalfSizes = std::to_array<std::pair<int, int>>({{640, 1024},
                                                                {700, 1050},
                                                                {720, 900},
                                                                {800, 900},
                                                                {800, 1200},
                                                                {840, 1050},
                                                                {960, 1080},
                                                                {960, 1200},
                                                                {1024, 1536},
                                                                {1280, 1440}});

bool may_be_one_channel(const Datasheet& sheet, const Timing& timing) {
  const bool may_be_lvds = !sheet.interface || lvds_channels(sheet.interface) > 0;
  return may_be_lvds && timing.pixel_clock_khz <= kLvdsChannelKhz;
}

}  // namespace

bool has_aspect(SizeMm size, int columns, int lines) {
  // Each length may have been rounded by half a millimetre.
  const double aspect = static_cast<double>(columns) / lines;
  return (size.width - 0.5) / (size.height + 0.5) <= aspect * (1 + kMostAspectError) &&
         (size.width + 0.5) / (size.height - 0.5) >= aspect / (1 + kMostAspectError);
}

bool is_half_width(const Datasheet& sheet, const Timing& timing) {
  if (!may_be_one_channel(sheet, timing)) return false;
  const int columns = timing.horizontal.active;
  const int lines = timing.vertical.active;
  const bool is_dual = sheet.interface == Interface::lvds_dual;
  if (const auto& size = sheet.size_mm) {
    const bool may_be_swapped = !is_dual && has_aspect(*size, lines, columns);
    return !may_be_swapped && !has_aspect(*size, columns, lines) && has_aspect(*size, 2 * columns, lines);
  }
  if (std::ranges::count(kHalfSizes, std::pair(columns, lines)) > 0) return true;
  // Twice the width would be wider than 5:4, up to 16:9. At 5:4 itself, the half is a common portrait panel's 5:8.
  const bool doubles_to_landscape = 8 * columns > 5 * lines && 9 * columns <= 8 * lines;
  return is_dual && (doubles_to_landscape || columns == kHalfOfFullHd);
}

bool is_half_clock(const Datasheet& sheet, const Timing& timing) {
  const double hz = refresh_hz(timing);
  const bool may_be_dual = sheet.interface == Interface::lvds_dual || timing.horizontal.active >= kNarrowestDualPanel;
  return may_be_one_channel(sheet, timing) && may_be_dual && hz < kSlowestDualPanelHz && 2 * hz >= kSlowestDualPanelHz;
}

void check_half_width(const Panel& panel, Findings& findings) {
  if (!is_half_width(panel.sheet, panel.native)) return;
  const int columns = panel.native.horizontal.active;
  const int lines = panel.native.vertical.active;
  std::string message =
      fmt::format("{}x{} looks like one LVDS channel's half of {}x{}", columns, lines, 2 * columns, lines);
  std::string help(kOneChannelHelp);
  if (const auto& size = panel.sheet.size_mm) {
    message += fmt::format(", which has the shape of {}x{} mm", size->width, size->height);
  } else {
    help += "; if the panel is that narrow, give its size_mm";
  }
  findings.warning("half-width", panel.sheet.place_of({Direction::horizontal, AxisPart::active}), message, help);
}

void check_half_clock(const Panel& panel, Findings& findings) {
  const Datasheet& sheet = panel.sheet;
  // A stated refresh is held against the clock by other rules.
  if (sheet.refresh_millihertz.typ || sheet.refresh_millihertz.min || !is_half_clock(sheet, panel.native)) return;
  const double hz = refresh_hz(panel.native);
  findings.warning("half-clock", sheet.place_of_clock(),
                   fmt::format("{} gives a refresh of only {:.1f} Hz, as the clock of one LVDS channel of two would",
                               mhz_text(panel.native.pixel_clock_khz), hz),
                   fmt::format("if it is, write {} and interface: lvds-dual, and leave the counts as they are; if the "
                               "panel is that slow, add 'refresh: {:.1f} Hz'",
                               mhz_text(2 * std::int64_t{panel.native.pixel_clock_khz}), hz));
}

void check_even_line(const Panel& panel, Findings& findings) {
  if (panel.sheet.interface != Interface::lvds_dual && (!panel.clock || panel.clock->port.channels != 2)) return;
  std::vector<std::string> odd;
  std::optional<Place> place;
  for (const AxisPart part :
       {AxisPart::active, AxisPart::front_porch, AxisPart::sync, AxisPart::back_porch, AxisPart::total}) {
    const int value = value_of(panel.native.horizontal, part);
    if (value % 2 == 0) continue;
    odd.push_back(fmt::format("{} {}", name_of(part), value));
    if (!place) place = panel.sheet.place_of({Direction::horizontal, part});
  }
  if (!place) return;
  findings.warning("odd-dual-channel", *place,
                   fmt::format("two LVDS channels send pixels in pairs, so they cannot share the odd horizontal {}",
                               join(odd, ", ")),
                   "make the horizontal values even, or double them if the datasheet counts one channel's pixels");
}

void check_sent_width(const Panel& panel, Findings& findings) {
  const std::vector<Waiver>& waivers = panel.sheet.waivers;
  const auto is_its_waiver = [](const Waiver& waiver) { return waiver.code == "half-width"; };
  if (!panel.sheet.size_mm || !is_half_width(panel.sheet, panel.native) ||
      std::any_of(waivers.begin(), waivers.end(), is_its_waiver))
    return;
  const int columns = panel.native.horizontal.active;
  findings.error(
      "sim-half-width", panel.sheet.place(panel.sheet.size_at),
      fmt::format("the ROM sends {} pixels a line in all; a panel of this size has {}", columns, 2 * columns),
      "double the clock and the horizontal values, or waive half-width if the panel's pixels really are twice as wide "
      "as high");
}

}  // namespace dtdgen
