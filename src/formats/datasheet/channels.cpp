#include "formats/datasheet/channels.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "timing/complete.hpp"

namespace dtdgen {
namespace {

constexpr auto kHalfSizes = std::to_array<std::pair<int, int>>({{640, 1024},
                                                                {700, 1050},
                                                                {720, 900},
                                                                {800, 900},
                                                                {840, 1050},
                                                                {960, 1080},
                                                                {960, 1200},
                                                                {800, 1200},
                                                                {1280, 1440}});
constexpr int kFastestReceiverKhz = 85'000;  // of one channel, in most datasheets
constexpr double kLeastTypicalHz = 40;

bool speaks_of_two_channels(const KnownRow& known) {
  return has_phrase(spaced_words(known.row->name + " " + known.row->remark),
                    "2 pixel|2 pixels|2pixel|2pixels|two pixels|2 port|2 ports|2port|2 ch|2ch|2 channel|2 channels|"
                    "two channels|dual|per channel|per port");
}

}  // namespace

void warn_of_one_channel(const KnownRows& rows, Candidate& candidate) {
  const Datasheet& sheet = candidate.sheet;
  Findings told_later;
  const std::optional<Timing> timing = complete(sheet, told_later);
  if (!timing) return;
  const std::pair size(timing->horizontal.active, timing->vertical.active);
  const bool is_one_channels =
      timing->pixel_clock_khz <= kFastestReceiverKhz && std::ranges::any_of(rows, speaks_of_two_channels);
  if (const double hz = refresh_hz(*timing); hz < kLeastTypicalHz && 2 * hz >= kLeastTypicalHz) {
    if (sheet.refresh_millihertz.given()) return;  // then the two are held against each other
    candidate.findings.warning("half-clock", sheet.place_of_clock(),
                               fmt::format("the clock gives a refresh of only {:.1f} Hz", hz),
                               "if it is that of one LVDS channel of two, double it");
  } else if (is_one_channels || std::ranges::count(kHalfSizes, size) > 0) {
    candidate.findings.warning(
        "half-width", sheet.place(sheet.horizontal.at),
        fmt::format("{0}x{1} looks like one LVDS channel's half of {2}x{1}", size.first, size.second, 2 * size.first),
        std::string(kOneChannelHelp));
  }
}

}  // namespace dtdgen
