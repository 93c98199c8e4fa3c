#include "formats/datasheet/channels.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "support/text.hpp"
#include "timing/complete.hpp"
#include "timing/rules.hpp"
#include "timing/solver.hpp"

namespace dtdgen {
namespace {

constexpr int kFastestReceiverKhz = 85'000;  // of one channel, in most datasheets
constexpr std::string_view kTwoChannels =
    "2 pixel|2 pixels|2pixel|2pixels|two pixels|2 port|2 ports|2port|2 ch|2ch|2 channel|2 channels|2channel|"
    "two channel|two channels|two ports|dual|per channel|per port|2 lvds|two lvds|double channel";

bool row_has_two_channels(const KnownRow& known) {
  return has_phrase(spaced_words(known.row->name + " " + known.row->remark), kTwoChannels);
}

bool line_has_two_channels(std::string_view line) {
  const std::string words = spaced_words(line);
  return has_phrase(words, "2 pixel clock|2 pixels clock|2 pixels per clock") ||
         (has_phrase(words, "lvds") && has_phrase(words, kTwoChannels));
}

// Whether a line has both numbers, as "1920 x RGB x 1080" has.
bool names_size(std::string_view line, int columns, int lines) {
  const std::string words = spaced_words(replace_all(to_lower(line), "x", " "));
  return has_phrase(words, std::to_string(columns)) && has_phrase(words, std::to_string(lines));
}

void double_figure(Figure& figure) {
  for (std::optional<std::int64_t>* value : {&figure.min, &figure.typ, &figure.max}) {
    if (*value) **value *= 2;
  }
}

bool allows_twice_the_refresh(const Figure& refresh, const Timing& timing) {
  const double millihertz = 2000 * refresh_hz(timing);
  if (refresh.typ) return std::abs(millihertz / static_cast<double>(*refresh.typ) - 1) <= kMostRateError;
  return !refresh.max || millihertz <= static_cast<double>(*refresh.max);
}

void double_clock(const Timing& timing, Candidate& candidate) {
  double_figure(candidate.sheet.pixel_clock_hz);
  candidate.findings.note("table-assumed", candidate.sheet.place_of_clock(),
                          fmt::format("the clock was doubled: the text speaks of two LVDS channels, and {} is one "
                                      "channel's, as it gives only {:.1f} Hz",
                                      mhz_text(timing.pixel_clock_khz), refresh_hz(timing)));
}

void double_line(const Timing& timing, Candidate& candidate) {
  Datasheet& sheet = candidate.sheet;
  double_figure(sheet.pixel_clock_hz);
  for (const AxisPart part : kParts) double_figure(sheet.horizontal.figure(part));
  candidate.findings.note("table-assumed", sheet.place(sheet.horizontal.at),
                          fmt::format("the clock and the horizontal values were doubled: the text speaks of two LVDS "
                                      "channels and of {}x{}, and the table counts {} pixels a line",
                                      2 * timing.horizontal.active, timing.vertical.active, timing.horizontal.active));
}

}  // namespace

void settle_channels(const KnownRows& rows, std::string_view text, Candidate& candidate) {
  const std::vector<std::string_view> lines = split(text, '\n');
  const bool rows_say_so = std::ranges::any_of(rows, row_has_two_channels);
  const bool text_says_so = std::ranges::any_of(lines, line_has_two_channels);
  if (!rows_say_so && !text_says_so) return;

  Datasheet dual = candidate.sheet;
  dual.interface = Interface::lvds_dual;
  Findings told_later;
  const std::optional<Timing> timing = complete(dual, told_later);
  if (!timing) return;
  const auto names_whole_size = [&](std::string_view line) {
    return names_size(line, 2 * timing->horizontal.active, timing->vertical.active);
  };

  if (is_half_clock(dual, *timing) && allows_twice_the_refresh(dual.refresh_millihertz, *timing)) {
    candidate.sheet.interface = dual.interface;
    if (dual.pixel_clock_hz.given()) double_clock(*timing, candidate);
  } else if (is_half_width(dual, *timing)) {
    candidate.sheet.interface = dual.interface;
    if (std::ranges::any_of(lines, names_whole_size)) double_line(*timing, candidate);
  } else if (text_says_so && timing->pixel_clock_khz > kLvdsChannelKhz) {
    candidate.sheet.interface = dual.interface;
  } else if (rows_say_so && timing->pixel_clock_khz <= kFastestReceiverKhz) {
    candidate.findings.warning("timing-doubtful", dual.place_of_clock(),
                               fmt::format("the table speaks of two LVDS channels, so {} and {} pixels a line may be "
                                           "those of one channel",
                                           mhz_text(timing->pixel_clock_khz), timing->horizontal.active),
                               std::string(kOneChannelHelp));
  }
}

}  // namespace dtdgen
