// What a panel needs beside its timing: depth, link, backlight and power sequence. docs/panel-file.md has the meanings.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "timing/figure.hpp"

namespace dtdgen {

// Each is an integer in the unit beside it.
enum class Setting {
  colour_depth,               // bits a pixel: 18, 24 or 30
  rotation,                   // degrees: 0, 90, 180 or 270
  lvds_mapping,               // kVesaMapping or kJeidaMapping
  lvds_spread_spectrum,       // 0 or 1
  edp_lanes,                  //
  edp_link_rate,              // kbit/s a lane
  dsi_lanes,                  //
  pwm_frequency,              // Hz
  backlight_polarity,         // 1 is positive, 0 negative
  backlight_minimum,          // hundredths of a percent
  power_to_data,              // microseconds, as are the following
  data_to_backlight,          //
  backlight_off_to_data_off,  //
  data_off_to_power_off,      //
  power_off_time,             //
};
constexpr std::size_t kSettingCount = 15;
constexpr std::int64_t kVesaMapping = 0;
constexpr std::int64_t kJeidaMapping = 1;

constexpr bool is_delay(Setting setting) {
  return setting >= Setting::power_to_data;
}

// The longest that Intel's power sequencer counts to: 13 bits of 100 microseconds, or 30 steps of 100 ms.
constexpr std::int64_t longest_delay(Setting delay) {
  return delay == Setting::power_off_time ? 3'000'000 : 819'100;
}

struct Settings {
  std::array<Figure, kSettingCount> figures;

  Figure& operator[](Setting setting) { return figures.at(static_cast<std::size_t>(setting)); }
  const Figure& operator[](Setting setting) const { return figures.at(static_cast<std::size_t>(setting)); }
  // The value to use: the typical one, else the least. Empty where the setting is not stated.
  [[nodiscard]] std::optional<std::int64_t> value(Setting setting) const {
    const Figure& figure = (*this)[setting];
    return figure.typ ? figure.typ : figure.min;
  }
};

}  // namespace dtdgen
