#include "emulator/boot/signal_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "timing/field.hpp"

namespace dtdgen::emulator {
namespace {

FieldCheck exact(std::string name, std::string expected, std::string actual) {
  const Match match = expected == actual ? Match::same : Match::different;
  return {std::move(name), std::move(expected), std::move(actual), match};
}

bool is_near(int actual_khz, int wanted_khz) {
  return std::abs(actual_khz - wanted_khz) <= wanted_khz * kClockTolerance;
}

FieldCheck check_clock(int actual_khz, int wanted_khz) {
  return {"pixel_clock", mhz_text(wanted_khz), mhz_text(actual_khz),
          is_near(actual_khz, wanted_khz) ? Match::same : Match::different};
}

void tolerate(FieldCheck& check, std::string_view excuse) {
  if (check.match != Match::different) return;
  check.match = Match::tolerated;
  check.excuse = excuse;
}

FieldCheck check_polarity(std::string name, Polarity expected, Polarity actual, const Quirks& quirks) {
  FieldCheck check = exact(std::move(name), std::string(name_of(expected)), std::string(name_of(actual)));
  if (quirks.sends_only_negative_syncs && actual == Polarity::negative)
    tolerate(check, "this chip's ROM always sends negative syncs, so no patch can help");
  return check;
}

// The clock comes first.
std::vector<FieldCheck> check_signal(const Signal& actual, const Signal& expected, const Quirks& quirks) {
  std::vector<FieldCheck> checks = {check_clock(actual.pixel_clock_khz, expected.pixel_clock_khz),
                                    exact("active", name_of(expected.active), name_of(actual.active))};
  for (const Comparison& field : compare(fields_of(expected.registers), fields_of(actual.registers))) {
    checks.push_back(exact(field.name, field.left, field.right));
  }
  checks.push_back(check_polarity("hsync_polarity", expected.hsync, actual.hsync, quirks));
  checks.push_back(check_polarity("vsync_polarity", expected.vsync, actual.vsync, quirks));
  return checks;
}

Signal signal_of(const Timing& timing) {
  return {{timing.horizontal.active, timing.vertical.active},
          registers_of(timing),
          timing.horizontal.polarity,
          timing.vertical.polarity,
          timing.pixel_clock_khz};
}

void move_blanking_earlier(AxisRegisters& axis, int shift) {
  axis.blank_start -= shift;
  axis.blank_end -= shift;
}

void tolerate_odd_border(std::vector<FieldCheck>& checks, std::string_view name, int borders,
                         const AxisRegisters& expected, const AxisRegisters& actual) {
  if (borders % 2 == 0 || actual.blank_start != expected.blank_start - 1) return;
  tolerate(*std::ranges::find(checks, name, &FieldCheck::name),
           "a stock ROM makes both borders equal, and blanks the odd line or column");
}

}  // namespace

std::vector<FieldCheck> check_native(const Scanout& scanout, const Timing& native, const Quirks& quirks) {
  return check_signal(scanout.signal, signal_of(native), quirks);
}

std::vector<FieldCheck> check_centre_pan(const Scanout& scanout, const Timing& native, const CentrePan& hint,
                                         const Quirks& quirks) {
  const Signal& actual = scanout.signal;
  Signal expected = signal_of(with_clock(native, hint.pixel_clock_khz));
  expected.active = {std::min(hint.mode.width, native.horizontal.active), hint.mode.height};
  expected.registers = hint.registers;

  const bool stock_form = actual.registers.vertical.blank_end < actual.registers.vertical.total ||
                          actual.registers.horizontal.blank_end < actual.registers.horizontal.total;
  if (stock_form) {
    move_blanking_earlier(expected.registers.horizontal, hint.hsync_shift);
    move_blanking_earlier(expected.registers.vertical, hint.vsync_shift);
  }

  std::vector<FieldCheck> checks = check_signal(actual, expected, quirks);
  if (stock_form && is_near(actual.pixel_clock_khz, native.pixel_clock_khz)) {
    tolerate(checks.front(), "a stock ROM centre-pans at the native clock");
  }
  if (stock_form) {
    tolerate_odd_border(checks, "hblank_start", native.horizontal.active - expected.active.width,
                        expected.registers.horizontal, actual.registers.horizontal);
    tolerate_odd_border(checks, "vblank_start", native.vertical.active - expected.active.height,
                        expected.registers.vertical, actual.registers.vertical);
  }
  checks.push_back(exact("source", name_of(Size{hint.mode.width, hint.mode.height}), name_of(scanout.source)));
  checks.push_back(exact("scaler", "off", scanout.scaled ? "on" : "off"));
  checks.push_back(exact("plane", std::string(name_of(Plane::graphics)), std::string(name_of(scanout.plane))));
  return checks;
}

std::string_view name_of(Match match) {
  if (match == Match::same) return "ok";
  return match == Match::tolerated ? "tolerated" : "wrong";
}

std::string name_of(Size size) {
  return fmt::format("{}x{}", size.width, size.height);
}

}  // namespace dtdgen::emulator
