#include "emulator/display/sent_settings.hpp"

#include "emulator/display/registers.hpp"
#include "support/number.hpp"

// The bits, clocks and units in this file are those of Linux's i915 driver: intel_lvds.c, intel_pps.c and
// intel_backlight.c.
namespace dtdgen::emulator {
namespace {

void tell(SentSettings& sent, Setting setting, std::int64_t value, std::int64_t step = 0) {
  sent.settings[setting].typ = value;
  sent.steps[setting] = step;
}

void cannot_tell(SentSettings& sent, Setting setting, std::string_view reason) {
  sent.unknown[setting] = reason;
}

void read_lvds_format(SentSettings& sent, std::uint32_t port, const Dpll& dpll) {
  const bool has_fourth_pair = bits(port, 7, 6) == 3;
  const bool is_format_24_1 = (port & bit(24)) != 0;
  tell(sent, Setting::colour_depth, has_fourth_pair ? 24 : 18);
  tell(sent, Setting::lvds_spread_spectrum, dpll.spread_spectrum ? 1 : 0);
  if (has_fourth_pair || is_format_24_1) {
    tell(sent, Setting::lvds_mapping, is_format_24_1 ? kVesaMapping : kJeidaMapping);
  } else {
    cannot_tell(sent, Setting::lvds_mapping, "the ROM sends 18 bits, for which the mappings are the same");
  }
}

void read_delays(SentSettings& sent, const Gpu& gpu, bool is_edp) {
  constexpr std::int64_t kDelayStep = 100;  // microseconds
  constexpr std::int64_t kCycleStep = 100'000;
  const auto sequencer = [&](std::uint32_t offset) { return peek(gpu, panel_sequencer(gpu) + offset - kPanelStatus); };
  const auto read = [&](Setting setting, std::uint32_t count, std::int64_t value, std::int64_t step) {
    // On eDP the source trains the link between the steps, so a ROM can do the waiting itself.
    if (count == 0 && is_edp) {
      cannot_tell(sent, setting, "the ROM does not give this to the power sequencer, and may do the waiting itself");
    } else {
      tell(sent, setting, value, step);
    }
  };
  const auto read_delay = [&](Setting setting, std::uint32_t offset, unsigned low) {
    const std::uint32_t count = bits(sequencer(offset), low + 12, low);
    read(setting, count, count * kDelayStep, kDelayStep);
  };
  read_delay(Setting::power_to_data, kPanelOnDelays, 16);
  read_delay(Setting::data_to_backlight, kPanelOnDelays, 0);
  read_delay(Setting::backlight_off_to_data_off, kPanelOffDelays, 0);
  read_delay(Setting::data_off_to_power_off, kPanelOffDelays, 16);
  const std::uint32_t cycle =
      gpu.is(coffee_lake) ? bits(sequencer(kPanelControl), 8, 4) : bits(sequencer(kPanelDivisor), 4, 0);
  read(Setting::power_off_time, cycle, cycle == 0 ? 0 : (cycle - 1) * kCycleStep, kCycleStep);
}

// The frequency is clock / (divider x period).
struct Pwm {
  bool is_on = false;
  bool is_inverted = false;
  std::int64_t clock_khz = 0;
  std::int64_t divider = 1;
  std::int64_t period = 0;
  std::int64_t period_step = 1;
};

// The PWM's clock differs from board to board. The ROM divides the same clock down to 20 kHz for the power sequencer,
// so that divider tells the clock.
Pwm read_old_pwm(const Gpu& gpu) {
  constexpr std::int64_t kCedarviewPwmKhz = 200'000;  // its ROM counts with this, whatever it gives the sequencer
  const std::uint32_t control = peek(gpu, kPwmControl);
  const std::uint32_t period = peek(gpu, kPwmPeriod);
  const std::int64_t reference = bits(peek(gpu, kPanelDivisor), 31, 8);
  std::int64_t clock_khz = reference == 0 ? 0 : (reference + 1) * 20;
  if (gpu.is(cedarview)) clock_khz = kCedarviewPwmKhz;
  if (gpu.is(kLikeGen4))
    return {(control & kEnable) != 0, (control & bit(28)) != 0, clock_khz, 128, bits(period, 31, 16)};
  return {true, gpu.is(pineview) && (period & bit(0)) != 0, clock_khz, 32, std::int64_t{bits(period, 31, 17)} * 2, 2};
}

Pwm read_baytrail_pwm(const Gpu& gpu, unsigned pipe) {
  const std::uint32_t control = peek(gpu, kPwmControl + pipe * kSequencerStep);
  const bool is_on_raw_clock = (peek(gpu, kChickenBits) & bit(30)) != 0;
  const std::int64_t own_khz = gpu.is(braswell) ? 19'200 : 25'000;
  return {(control & kEnable) != 0, (control & bit(28)) != 0, is_on_raw_clock ? 200'000 : own_khz,
          is_on_raw_clock ? 128 : 16, bits(peek(gpu, kPwmPeriod + pipe * kSequencerStep), 31, 16)};
}

// The clocks are those of the PCHs that pci.cpp names.
Pwm read_pch_pwm(const Gpu& gpu) {
  const std::uint32_t control = peek(gpu, kPchPwmControl);
  const std::uint32_t period = peek(gpu, kPchPwmPeriod);
  Pwm pwm{(control & kEnable) != 0, (control & bit(29)) != 0, gpu.is(kWithDdi) ? 24'000 : 125'000, 128,
          bits(period, 31, 16)};
  if (gpu.is(haswell) && !gpu.quirks.has_low_power_pch) pwm.clock_khz = 135'000;
  if (gpu.is(haswell) && (peek(gpu, kPchChickenBits + 4) & bit(5)) != 0) pwm.divider = 16;
  if (gpu.is(skylake) && (peek(gpu, kPchChickenBits) & bit(0)) == 0) pwm.divider = 16;
  if (gpu.is(coffee_lake)) {
    pwm.divider = 1;
    pwm.period = period;
  }
  return pwm;
}

Pwm read_pwm(const Gpu& gpu, unsigned pipe) {
  if (gpu.is(kWithPch)) return read_pch_pwm(gpu);
  return gpu.is(kUpToGen4) ? read_old_pwm(gpu) : read_baytrail_pwm(gpu, pipe);
}

void read_backlight(SentSettings& sent, const Gpu& gpu, unsigned pipe) {
  const Pwm pwm = read_pwm(gpu, pipe);
  if (!pwm.is_on || pwm.period == 0) {
    for (const Setting setting : {Setting::pwm_frequency, Setting::backlight_polarity}) {
      cannot_tell(sent, setting, "the ROM does not start the chip's PWM, so that is left to the system BIOS or the OS");
    }
    return;
  }
  tell(sent, Setting::backlight_polarity, pwm.is_inverted ? 0 : 1);
  if (gpu.quirks.has_disputed_pwm_unit) {
    cannot_tell(sent, Setting::pwm_frequency,
                "GM965's ROMs count the PWM's period in 32 clocks and Linux in 128, and which is right is not known");
    return;
  }
  if (pwm.clock_khz == 0) {
    cannot_tell(sent, Setting::pwm_frequency, "the ROM does not show what clock it takes the PWM to have");
    return;
  }
  const std::int64_t hz = divide_rounded(pwm.clock_khz * 1000, pwm.divider * pwm.period);
  tell(sent, Setting::pwm_frequency, hz, divide_rounded(hz * pwm.period_step, pwm.period));
}

}  // namespace

SentSettings read_sent_settings(const Gpu& gpu, const Scanout& scanout) {
  if (gpu.register_set == chips) return {};
  const Route route = panel_route(gpu).value();
  SentSettings sent;
  if (scanout.dpll) read_lvds_format(sent, route.port, *scanout.dpll);
  if (scanout.link) {
    tell(sent, Setting::colour_depth, scanout.link->bits_per_pixel);
    tell(sent, Setting::edp_lanes, scanout.link->lanes);
    tell(sent, Setting::edp_link_rate, scanout.link->lane_kbps());
  }
  read_backlight(sent, gpu, route.pipe);
  read_delays(sent, gpu, scanout.link.has_value());
  return sent;
}

}  // namespace dtdgen::emulator
