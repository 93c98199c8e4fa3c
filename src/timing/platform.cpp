#include "timing/platform.hpp"

#include <algorithm>
#include <array>
#include <mutex>
#include <vector>

#include "support/text.hpp"

namespace dtdgen {
namespace {

// Linux, i915/display/intel_dpll.c: intel_limits_i9xx_lvds. Its P1 x P2 of at most 98 bounds P1.
constexpr Pll gen3(int p2, Interval p1, Interval clock_khz) {
  return {.reference_hz = 96'000'000,
          .n = {1, 6},
          .n_offset = 2,
          .m = {70, 120},
          .m1 = {8, 18},
          .m2 = {3, 7},
          .p1 = p1,
          .p2 = p2,
          .vco_khz = {1'400'000, 2'800'000},
          .clock_khz = clock_khz};
}

// The same file: intel_limits_g4x_single_channel_lvds and intel_limits_g4x_dual_channel_lvds.
constexpr Pll g4x(int p2, Interval p1, Interval clock_khz) {
  return {.reference_hz = 96'000'000,
          .n = {1, 3},
          .n_offset = 2,
          .m = {104, 138},
          .m1 = {17, 23},
          .m2 = {5, 11},
          .p1 = p1,
          .p2 = p2,
          .vco_khz = {1'750'000, 3'500'000},
          .clock_khz = clock_khz};
}

// The same file: ilk_limits_single_lvds and ilk_limits_dual_lvds.
constexpr Pll ironlake(int p2, Interval m, Interval clock_khz) {
  return {.reference_hz = 120'000'000,
          .n = {1, 3},
          .n_offset = 2,
          .m = m,
          .m1 = {12, 22},
          .m2 = {5, 9},
          .p1 = {2, 8},
          .p2 = p2,
          .vco_khz = {1'760'000, 3'510'000},
          .clock_khz = clock_khz};
}

// EMGD 1.18, clocks_tnc.c: tnc_lvds_limits. Its VCO range bounds only its own search: see DriverLimits.
constexpr Pll e6xx(std::int64_t reference_khz, Interval m, Interval p1) {
  return {.reference_hz = reference_khz * 1000,
          .m = m,
          .p1 = p1,
          .p2 = 14,
          .vco_khz = {reference_khz * m.low, reference_khz * m.high},
          .clock_khz = {19'750, 79'500}};
}

// X.Org's xf86-video-chips, ct_driver.c: chipsCalcClock(). The registers hold M - 2 and N - 2. N stops where the
// divided reference would fall below 150 kHz, and the VCO must lie above 100 MHz.
constexpr Pll kChips69000 = {.reference_hz = 14'318'180,
                             .feedback = 4,
                             .n = {3, 95},
                             .m = {3, 127},
                             .p1 = {1, 32},
                             .p1_is_power_of_two = true,
                             .vco_khz = {100'001, 220'000},
                             .clock_khz = {3'125, 220'000}};

// Linux, intel_dpll.c: pnv_limits_lvds and pnv_calc_dpll_params(). M is one counter, and N is not offset.
constexpr Pll kPineview = {.reference_hz = 96'000'000,
                           .n = {3, 6},
                           .m = {2, 256},
                           .p1 = {1, 8},
                           .p2 = 14,
                           .vco_khz = {1'700'000, 3'500'000},
                           .clock_khz = {20'000, kLvdsChannelKhz}};

// Linux, gma500/cdv_intel_display.c: cdv_intel_limits and cdv_intel_clock(). It has one LVDS channel.
constexpr Pll kCedarview = {.reference_hz = 96'000'000,
                            .n = {2, 6},
                            .m = {60, 160},
                            .p1 = {2, 10},
                            .p2 = 14,
                            .vco_khz = {1'800'000, 3'600'000},
                            .clock_khz = {20'000, 115'500}};

// Linux, i915/display: the counts are intel_mode_valid()'s, and the clocks intel_compute_max_dotclk()'s for the highest
// core display clock. Chips that i915 does not drive get the limit of their panel port.
constexpr PipeLimits gen3_pipe(int clock_khz) {
  return {{4096, 8192}, {4096, 8192}, clock_khz};
}
constexpr PipeLimits haswell_pipe(int clock_khz) {
  return {{8192, 8192}, {4096, 8192}, clock_khz};
}
constexpr PipeLimits kI945Pipe = gen3_pipe(576'000);
constexpr PipeLimits kPineviewPipe = gen3_pipe(800'000);
constexpr PipeLimits kCedarviewPipe = gen3_pipe(400'000);  // gma500's limit for its DAC
constexpr PipeLimits kI965Pipe = gen3_pipe(360'000);
constexpr PipeLimits kGm45Pipe = gen3_pipe(300'000);
constexpr PipeLimits kIronlakePipe = gen3_pipe(405'000);
constexpr PipeLimits kIcelakePipe = {{16384, 16384}, {8192, 8192}, 1'382'400};
constexpr PipeLimits kE6xxPipe = gen3_pipe(79'500);
// ct_driver.c: chipsModeInitHiQV() writes 12 bits of lines, and 9 bits of 8-pixel characters.
constexpr PipeLimits kChipsPipe = {{4096, 4096}, {4096, 4096}, 220'000, 8};

constexpr Pll kGen3OneChannel = gen3(14, {1, 7}, {20'000, kLvdsChannelKhz});
constexpr Pll kG4xOneChannel = g4x(14, {2, 8}, {20'000, 115'000});
constexpr Pll kG4xTwoChannels = g4x(7, {2, 6}, {80'000, 224'000});
constexpr Pll kGen3TwoChannels = gen3(7, {1, 8}, {40'000, 2 * kLvdsChannelKhz});

// With spread spectrum these chips run from another reference (Linux: intel_bios_ssc_frequency()).
constexpr Pll spread(Pll pll) {
  pll.reference_hz = 100'000'000;
  return pll;
}

// Linux, intel_display.c: intel_cpu_transcoder_mode_valid() and intel_mode_valid(). The floor is EMGD's for 945GM and
// GM965. intel_dp_hdisplay_bad(), vlv_dsi_mode_valid() and gen11_dsi_set_transcoder_timings() have the rest.
constexpr DriverLimits kPineviewDrivers = {32, 3, 0, 0, 64};
constexpr DriverLimits kG4xDrivers = {32, 3, 0, 1, 64};
constexpr DriverLimits kHaswellDrivers = {32, 5, 64, 1, 64};

template <typename Value>
constexpr DriverLimits with_limit(DriverLimits limits, Value DriverLimits::*member, Value value) {
  limits.*member = value;
  return limits;
}
constexpr DriverLimits kGen3Drivers = with_limit(kPineviewDrivers, &DriverLimits::least_clock_khz, 25'000);
constexpr DriverLimits kIronlakeDrivers = with_limit(kHaswellDrivers, &DriverLimits::refused_edp_width, 4096);
constexpr DriverLimits kSkylakeDrivers = with_limit(kHaswellDrivers, &DriverLimits::dsi_has_own_transcoder, true);
constexpr DriverLimits kIcelakeDrivers = with_limit(kHaswellDrivers, &DriverLimits::least_dsi_back_porch, 16);

// A chip whose panel is on eDP or DSI. The rates are those of intel_dp_set_source_rates() and vlv_dsi_pll.c, and for
// Ice Lake's DSI that of D-PHY 1.2.
constexpr Platform with_lanes(std::string_view name, PipeLimits pipe, DriverLimits driver, LaneLimits lanes) {
  return {name, {.clock_khz = {1, pipe.clock_khz}}, {}, pipe, driver, false, lanes};
}

constexpr std::array kPlatforms = {
    Platform{"us15w", kGen3OneChannel, {}, gen3_pipe(kLvdsChannelKhz), {.has_gma500 = true}},
    Platform{"i945", kGen3OneChannel, kGen3TwoChannels, kI945Pipe, kGen3Drivers},
    Platform{"pineview", kPineview, {}, kPineviewPipe, kPineviewDrivers},
    Platform{"cedarview", kCedarview, {}, kCedarviewPipe, {.has_gma500 = true}},
    Platform{"i965", kGen3OneChannel, kGen3TwoChannels, kI965Pipe, kGen3Drivers},
    Platform{"gm45", kG4xOneChannel, kG4xTwoChannels, kGm45Pipe, kG4xDrivers},
    Platform{"i945-ssc", spread(kGen3OneChannel), spread(kGen3TwoChannels), kI945Pipe, kGen3Drivers},
    Platform{"pineview-ssc", spread(kPineview), {}, kPineviewPipe, kPineviewDrivers},
    Platform{"cedarview-ssc", spread(kCedarview), {}, kCedarviewPipe, {.has_gma500 = true}},
    Platform{"i965-ssc", spread(kGen3OneChannel), spread(kGen3TwoChannels), kI965Pipe, kGen3Drivers},
    Platform{"gm45-ssc", spread(kG4xOneChannel), spread(kG4xTwoChannels), kGm45Pipe, kG4xDrivers},
    Platform{"ironlake", ironlake(14, {79, 118}, {25'000, kLvdsChannelKhz}),
             ironlake(7, {79, 127}, {25'000, 2 * kLvdsChannelKhz}), kIronlakePipe, kHaswellDrivers},
    with_lanes("cedarview-edp", kCedarviewPipe, {.has_gma500 = true}, {2'700'000}),
    with_lanes("ironlake-edp", kIronlakePipe, kIronlakeDrivers, {2'700'000}),
    with_lanes("haswell", haswell_pipe(540'000), kHaswellDrivers, {5'400'000}),
    with_lanes("broadwell", haswell_pipe(675'000), kHaswellDrivers, {5'400'000}),
    with_lanes("baytrail", gen3_pipe(360'000), kIronlakeDrivers, {2'700'000, 1'150'000, 300'000}),
    with_lanes("braswell", gen3_pipe(304'000), kIronlakeDrivers, {2'700'000, 1'150'000, 300'000}),
    with_lanes("skylake", haswell_pipe(675'000), kSkylakeDrivers, {5'400'000, 1'200'000, 316'801}),
    with_lanes("icelake", kIcelakePipe, kIcelakeDrivers, {8'100'000, 2'500'000}),
    Platform{"e6xx", e6xx(200'000, {10, 17}, {2, 8}), {}, kE6xxPipe, {.emgd_vco_khz = {2'000'000, 3'400'000}}},
    Platform{"e6xx-100", e6xx(100'000, {20, 34}, {2, 8}), {}, kE6xxPipe, {.emgd_vco_khz = {1'000'000, 3'400'000}}},
    Platform{"e6xx-166", e6xx(166'000, {12, 20}, {2, 7}), {}, kE6xxPipe, {.emgd_vco_khz = {2'000'000, 3'333'333}}},
    Platform{"ct69000", kChips69000, {}, kChipsPipe, {}, false},
};

struct PlatformAlias {
  std::string_view chip;
  std::string_view platform;
};

// The names by which users know a chip, where they are not those of its platform.
constexpr auto kChipNames = std::to_array<PlatformAlias>({
    {"poulsbo", "us15w"},        {"915gm", "i945"},           {"945gm", "i945"},           {"gm965", "i965"},
    {"atome6xx", "e6xx"},        {"sandybridge", "ironlake"}, {"ivybridge", "ironlake"},   {"valleyview", "baytrail"},
    {"cherrytrail", "braswell"}, {"cherryview", "braswell"},  {"kabylake", "skylake"},     {"coffeelake", "skylake"},
    {"cometlake", "skylake"},    {"apollolake", "skylake"},   {"geminilake", "skylake"},   {"jasperlake", "icelake"},
    {"tigerlake", "icelake"},    {"alderlake", "icelake"},    {"meteorlake", "icelake"},   {"pantherlake", "icelake"},
    {"chips69000", "ct69000"},   {"69000", "ct69000"},        {"cedartrail", "cedarview"},
});

// "Sandy Bridge" and "sandy-bridge" become "sandybridge".
std::string without_separators(std::string_view name) {
  std::string plain = to_lower(name);
  std::erase_if(plain, [](char letter) { return letter == ' ' || letter == '-' || letter == '_'; });
  return plain;
}

// The name without its variant: "i945" for i945-ssc.
std::string_view chip_name_of(const Platform& platform) {
  return platform.name.substr(0, platform.name.find('-'));
}

const Platform& variant_or_same(const Platform& platform, std::string_view suffix) {
  const Platform* variant = find_platform(std::string(chip_name_of(platform)).append(suffix));
  return variant != nullptr ? *variant : platform;
}

// A list is made when it is first needed, by whichever thread needs it.
std::span<const Divisors> clocks_of(const Platform& platform, const Pll& pll, int channels) {
  struct Cached {
    std::once_flag once;
    std::vector<Divisors> clocks;
  };
  static std::array<std::array<Cached, 2>, kPlatforms.size()> cache;
  Cached& cached = cache.at(static_cast<std::size_t>(&platform - kPlatforms.data())).at(channels == 2 ? 1 : 0);
  std::call_once(cached.once, [&] { cached.clocks = list_clocks(pll); });
  return cached.clocks;
}

}  // namespace

std::span<const Platform> platforms() {
  return kPlatforms;
}

const Platform* find_platform(std::string_view name) {
  std::string wanted = without_separators(name);
  const auto* alias =
      std::ranges::find_if(kChipNames, [&](const PlatformAlias& row) { return wanted.starts_with(row.chip); });
  if (alias != kChipNames.end()) wanted.replace(0, alias->chip.size(), alias->platform);
  for (const Platform& platform : kPlatforms) {
    if (without_separators(platform.name) == wanted) return &platform;
  }
  return nullptr;
}

const Platform& edp_variant(const Platform& platform) {
  return variant_or_same(platform, "-edp");
}

const Platform& ssc_variant(const Platform& platform) {
  return variant_or_same(platform, "-ssc");
}

bool are_one_chip(const Platform& one, const Platform& other) {
  return chip_name_of(one) == chip_name_of(other);
}

std::string platform_names() {
  std::vector<std::string> names;
  names.reserve(kPlatforms.size());
  for (const Platform& platform : kPlatforms) names.emplace_back(platform.name);
  return join(names, ", ");
}

Port port_for(const Platform& platform, std::optional<Interface> interface, int clock_khz) {
  const bool wants_two = interface == Interface::lvds_dual ||
                         (interface != Interface::lvds && clock_khz > platform.one_channel.clock_khz.high);
  const int channels = wants_two && platform.two_channels ? 2 : 1;
  const Pll& pll = channels == 2 ? *platform.two_channels : platform.one_channel;
  Port port{&platform, &pll, channels, {}, platform.driver};
  if (pll.has_divisors()) port.clocks = clocks_of(platform, pll, channels);
  if (interface != Interface::dsi) {
    port.driver.least_dsi_back_porch = 0;
  } else {
    port.driver.refused_edp_width = 0;
    if (port.driver.dsi_has_own_transcoder) port.driver = {.longest_line_us = port.driver.longest_line_us};
  }
  return port;
}

Divisors real_clock(const Port& port, int wanted_khz) {
  if (!port.pll->has_divisors()) return {.clock_khz = wanted_khz};
  const Interval limits = port.pll->clock_khz;
  return nearest_clock(limits.contains(wanted_khz) ? clocks_within(port.clocks, limits) : port.clocks, wanted_khz);
}

int emgd_clock_khz(const Port& port, int wanted_khz) {
  const int nearest = real_clock(port, wanted_khz).clock_khz;
  const Interval vco = port.platform->driver.emgd_vco_khz;
  if (vco.high == 0) return nearest;
  Pll tried = *port.pll;
  const std::int64_t per_p1 = std::int64_t{wanted_khz} * tried.p2;
  tried.p1 = tried.p1.within({(vco.low + per_p1 - 1) / per_p1, vco.high / per_p1});
  return tried.p1.empty() ? nearest : nearest_clock(list_clocks(tried), wanted_khz).clock_khz;
}

}  // namespace dtdgen
