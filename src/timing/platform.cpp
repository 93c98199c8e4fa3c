#include "timing/platform.hpp"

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

// Linux, i915/display/intel_display.c: intel_mode_valid(), from Gen3 to Ivy Bridge.
constexpr PipeLimits kIntelPipe = {.active = 4096, .total = 8192};
// ct_driver.c: chipsModeInitHiQV() writes 12 bits of lines, and 9 bits of 8-pixel characters.
constexpr PipeLimits kChipsPipe = {.active = 4096, .total = 4096, .horizontal_step = 8};

constexpr Pll kGen3OneChannel = gen3(14, {1, 7}, {20'000, kLvdsChannelKhz});
constexpr Pll kG4xOneChannel = g4x(14, {2, 8}, {20'000, 115'000});
constexpr Pll kG4xTwoChannels = g4x(7, {2, 6}, {80'000, 224'000});
constexpr Pll kGen3TwoChannels = gen3(7, {1, 8}, {40'000, 2 * kLvdsChannelKhz});

// With spread spectrum these chips run from another reference (Linux: intel_bios_ssc_frequency()).
constexpr Pll spread(Pll pll) {
  pll.reference_hz = 100'000'000;
  return pll;
}

// Linux, intel_display.c: intel_cpu_transcoder_mode_valid(). The floor is EMGD's for 945GM and GM965.
constexpr DriverLimits kGen3Drivers = {32, 3, 25'000};
constexpr DriverLimits kG4xDrivers = {32, 3};
constexpr DriverLimits kIronlakeDrivers = {32, 5};

constexpr std::array kPlatforms = {
    Platform{"us15w", kGen3OneChannel, {}, kIntelPipe},
    Platform{"i945", kGen3OneChannel, kGen3TwoChannels, kIntelPipe, kGen3Drivers},
    Platform{"i965", kGen3OneChannel, kGen3TwoChannels, kIntelPipe, kGen3Drivers},
    Platform{"gm45", kG4xOneChannel, kG4xTwoChannels, kIntelPipe, kG4xDrivers},
    Platform{"i945-ssc", spread(kGen3OneChannel), spread(kGen3TwoChannels), kIntelPipe, kGen3Drivers},
    Platform{"i965-ssc", spread(kGen3OneChannel), spread(kGen3TwoChannels), kIntelPipe, kGen3Drivers},
    Platform{"gm45-ssc", spread(kG4xOneChannel), spread(kG4xTwoChannels), kIntelPipe, kG4xDrivers},
    Platform{"ironlake", ironlake(14, {79, 118}, {25'000, kLvdsChannelKhz}),
             ironlake(7, {79, 127}, {25'000, 2 * kLvdsChannelKhz}), kIntelPipe, kIronlakeDrivers},
    Platform{"e6xx", e6xx(200'000, {10, 17}, {2, 8}), {}, kIntelPipe, {.emgd_vco_khz = {2'000'000, 3'400'000}}},
    Platform{"e6xx-100", e6xx(100'000, {20, 34}, {2, 8}), {}, kIntelPipe, {.emgd_vco_khz = {1'000'000, 3'400'000}}},
    Platform{"e6xx-166", e6xx(166'000, {12, 20}, {2, 7}), {}, kIntelPipe, {.emgd_vco_khz = {2'000'000, 3'333'333}}},
    Platform{"ct69000", kChips69000, {}, kChipsPipe, {}, false},
};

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
  const std::string lower = to_lower(name);
  for (const Platform& platform : kPlatforms) {
    if (platform.name == lower) return &platform;
  }
  return nullptr;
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
  return {&platform, &pll, channels, clocks_of(platform, pll, channels)};
}

const Divisors& real_clock(const Port& port, int wanted_khz) {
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
