// The rules of rules.hpp that judge a clock or a platform.
#include <fmt/core.h>

#include <cmath>

#include "support/number.hpp"
#include "timing/rules.hpp"

namespace dtdgen {
namespace {

struct Judged {
  int clock_khz;
  std::string origin;  // "the clock", "the nearest clock that us15w makes"
  Severity severity;
  std::optional<Place> place = {};  // where to report, if not at the range that is missed
  std::string help = {};
};

// Holds one clock against the panel's three rate ranges. False if it misses one.
bool check_ranges(const Panel& panel, const Judged& judged, Findings& findings) {
  struct Rate {
    const Figure& figure;
    std::string_view name;
    double per_khz;  // the figure's units for each kHz of clock
    int decimals;
    std::string_view unit;
  };
  const Datasheet& sheet = panel.sheet;
  bool within = true;
  for (const Rate& rate :
       {Rate{sheet.pixel_clock_hz, "pixel_clock", 1000, 6, "MHz"},
        Rate{sheet.line_rate_hz, "line_rate", 1000.0 / panel.native.horizontal.total(), 3, "kHz"},
        Rate{sheet.refresh_millihertz, "refresh", 1e6 / static_cast<double>(panel.native.frame_pixels()), 3, "Hz"}}) {
    // The clock has been rounded to kHz, which is no reason to miss a bound.
    const bool below =
        rate.figure.min && (judged.clock_khz + 0.5) * rate.per_khz < static_cast<double>(*rate.figure.min);
    const bool above =
        rate.figure.max && (judged.clock_khz - 0.5) * rate.per_khz > static_cast<double>(*rate.figure.max);
    if (!below && !above) continue;
    within = false;
    const std::string follows =
        &rate.figure == &sheet.pixel_clock_hz
            ? ""
            : fmt::format(", which gives {} {}",
                          decimal_text(std::llround(judged.clock_khz * rate.per_khz), rate.decimals), rate.unit);
    findings.add("rate-out-of-range", judged.severity, judged.place.value_or(sheet.place(rate.figure.at)),
                 fmt::format("{} is {}{}; the panel's {} {} is {} {}", judged.origin, mhz_text(judged.clock_khz),
                             follows, below ? "minimum" : "maximum", rate.name,
                             decimal_text(below ? *rate.figure.min : *rate.figure.max, rate.decimals), rate.unit),
                 judged.help);
  }
  return within;
}

// Holds a clock against the platform's limits. False if it is outside them.
bool check_limits(const Panel& panel, int khz, const Place& place, Findings& findings) {
  const Port& port = panel.clock->port;
  const Interval limits = port.pll->clock_khz;
  if (!limits.contains(khz)) {
    const bool two_would_do = khz > limits.high && port.channels == 1 && port.platform->two_channels;
    const char* channels = port.channels == 2 ? " on two LVDS channels" : " on one LVDS channel";
    findings.add("platform-clock-range", platform_severity(panel), place,
                 fmt::format("the clock is {}; {} is specified for {} {}{}", mhz_text(khz), platform_text(*panel.clock),
                             port.pll->has_divisors() ? decimal_text(limits.low, 3) + " to" : "up to",
                             mhz_text(limits.high), port.platform->is_lvds ? channels : ""),
                 two_would_do ? "if the panel has two channels, say interface: lvds-dual" : "");
    return false;
  }
  return true;
}

// `wish` is a clock as the panel file has it; what the panel gets is the platform's nearest.
void check_clock(const Panel& panel, const Judged& wish, Findings& findings) {
  if (!panel.clock || panel.clock->is_inferred) {
    if (!check_ranges(panel, wish, findings) || !panel.clock) return;
  }
  const Place place = wish.place.value_or(panel.sheet.place_of_clock());
  if (!check_limits(panel, wish.clock_khz, place, findings)) return;
  const int real_khz = real_clock(panel.clock->port, wish.clock_khz).clock_khz;
  const std::string origin =
      fmt::format("the nearest to {} that {} makes", mhz_text(wish.clock_khz), platform_text(*panel.clock));
  const double error = static_cast<double>(real_khz) / wish.clock_khz - 1;
  const Judged real{real_khz, real_khz == wish.clock_khz ? wish.origin : origin, platform_severity(panel), wish.place,
                    wish.help};
  if (check_ranges(panel, real, findings) && std::abs(error) > kMostClockError) {
    findings.warning("clock-error", place,
                     fmt::format("{} is {}, off by {:+.3f} %; up to 0.46 % counts as a match", origin,
                                 mhz_text(real_khz), error * 100),
                     wish.help);
  }
}

}  // namespace

Severity platform_severity(const Panel& panel) {
  return panel.clock && panel.clock->is_inferred ? Severity::warning : Severity::error;
}

std::string platform_text(const RealClock& clock) {
  return fmt::format("{}{}", clock.port.platform->name, clock.is_inferred ? " (inferred from the image)" : "");
}

void check_native_clock(const Panel& panel, Findings& findings) {
  check_clock(panel,
              {panel.native.pixel_clock_khz,
               "the clock",
               Severity::error,
               {},
               "compute --solve looks for a clock and porches that fit"},
              findings);
}

void check_hint_clock(const Panel& panel, Findings& findings) {
  if (!panel.centre_pan || panel.centre_pan->pixel_clock_khz == panel.native.pixel_clock_khz) return;
  const int khz = panel.centre_pan->pixel_clock_khz;
  const Place place = panel.sheet.place(panel.sheet.centre_pan->pixel_clock_hz.at);
  findings.warning("hint-clock", place,
                   fmt::format("the hint's clock of {} runs the panel at {:.1f} Hz; its native refresh is {:.1f} Hz",
                               mhz_text(khz), refresh_hz(with_clock(panel.native, khz)), refresh_hz(panel.native)),
                   "leave centre_pan's pixel_clock out to keep the native clock");
  check_clock(panel, {khz, "the hint's clock", Severity::error, place}, findings);
}

void check_sent_clock(const Panel& panel, int clock_khz, Findings& findings) {
  check_ranges(panel,
               {clock_khz,
                "the clock that the ROM sends",
                Severity::error,
                {},
                "move the typical clock further inside the range"},
               findings);
}

void check_channels(const Panel& panel, Findings& findings) {
  const std::optional<Interface> interface = panel.sheet.interface;
  const int channels = lvds_channels(interface);
  const bool is_lvds = channels > 0;
  const Place place = panel.sheet.place(panel.sheet.interface_at);
  if (panel.clock && !panel.clock->is_inferred && !panel.clock->port.pll->has_divisors() &&
      (is_lvds || (interface == Interface::dsi && panel.clock->port.platform->lanes.dsi_kbps == 0))) {
    findings.note("platform-interface", place,
                  fmt::format("{} has no {} port, so the panel is taken to be behind a bridge",
                              platform_text(*panel.clock), is_lvds ? "LVDS" : "DSI"));
  }
  if (!panel.clock || !panel.clock->port.platform->is_lvds) {
    if (!is_lvds || panel.native.pixel_clock_khz <= channels * kLvdsChannelKhz) return;
    findings.warning("lvds-channel-limit", panel.sheet.place_of_clock(),
                     fmt::format("the clock is {}; {} at most {}", mhz_text(panel.native.pixel_clock_khz),
                                 channels == 2 ? "two LVDS channels carry" : "one LVDS channel carries",
                                 mhz_text(std::int64_t{channels} * kLvdsChannelKhz)),
                     channels == 2 ? "" : "if the panel has two channels, say interface: lvds-dual");
  } else if (channels > panel.clock->port.channels) {
    findings.add("platform-channels", platform_severity(panel), place,
                 fmt::format("the panel has two LVDS channels; {} has one", platform_text(*panel.clock)));
  } else if (interface && !is_lvds) {
    const Platform& for_edp = edp_variant(*panel.clock->port.platform);
    const bool has_edp_row = interface == Interface::edp && !for_edp.is_lvds;
    findings.note("platform-interface", place,
                  fmt::format("the clock is checked for the LVDS port of {}, so {} is taken to be behind a bridge",
                              platform_text(*panel.clock), name_of(*interface)),
                  has_edp_row ? fmt::format("the platform {} is that chip's eDP port", for_edp.name) : "");
  }
}

void check_pipe(const Panel& panel, Findings& findings) {
  if (!panel.clock) return;
  const PipeLimits& pipe = panel.clock->port.platform->pipe;
  const std::string holder = fmt::format("the pipe of {}", platform_text(*panel.clock));
  for (const Direction direction : kDirections) {
    const std::array limits = {FieldLimit{{direction, AxisPart::active}, pipe.counts(direction).active},
                               FieldLimit{{direction, AxisPart::total}, pipe.counts(direction).total}};
    report_misfits("pipe-register-range", platform_severity(panel), misfits_of(panel.native, limits, holder),
                   panel.sheet, "", findings);
  }
  for (const AxisPart part : {AxisPart::active, AxisPart::front_porch, AxisPart::sync, AxisPart::back_porch}) {
    const Field field{Direction::horizontal, part};
    const int pixels = value_of(panel.native, field);
    if (pixels % pipe.horizontal_step == 0) continue;
    findings.warning("pipe-granularity", panel.sheet.place_of(field),
                     fmt::format("{} is {}; {} counts in steps of {} pixels, so 'patch' refuses it", name_of(field),
                                 pixels, holder, pipe.horizontal_step),
                     "'compute --solve' moves the porches and the sync, if the min and max of each allow such a step");
  }
}

}  // namespace dtdgen
