// What a panel needs beside its timing: depth, link, backlight, power sequence and DSI commands.
// docs/panel-settings.md has the meanings.
#pragma once

#include <cstdint>
#include <map>
#include <optional>

#include "timing/dsi_commands.hpp"
#include "timing/figure.hpp"

namespace dtdgen {

// Each is an integer in the unit beside it, and has a row in setting_table.cpp. Their order means nothing.
enum class Setting {
  colour_depth,               // bits a pixel: 18, 24 or 30
  rotation,                   // degrees: 0, 90, 180 or 270
  lvds_mapping,               // kVesaMapping or kJeidaMapping
  lvds_spread_spectrum,       // 0 or 1
  edp_lanes,                  // 1, 2 or 4
  edp_link_rate,              // kbit/s a lane
  dsi_lanes,                  // 1 to 4
  dsi_mode,                   // kSyncPulseMode, kSyncEventMode, kBurstMode or kCommandMode
  dsi_burst_rate,             // kbit/s a lane
  dsi_dual_link,              // kSingleLink, kFrontBackLinks or kInterleavedLinks
  pwm_frequency,              // Hz
  backlight_polarity,         // 1 is positive, 0 negative
  backlight_minimum,          // hundredths of a percent
  power_to_data,              // microseconds
  data_to_backlight,          // microseconds
  backlight_off_to_data_off,  // microseconds
  data_off_to_power_off,      // microseconds
  power_off_time,             // microseconds
};

constexpr std::int64_t kVesaMapping = 0;
constexpr std::int64_t kJeidaMapping = 1;

constexpr std::int64_t kSyncPulseMode = 0;
constexpr std::int64_t kSyncEventMode = 1;
constexpr std::int64_t kBurstMode = 2;
constexpr std::int64_t kCommandMode = 3;

constexpr std::int64_t kSingleLink = 0;
constexpr std::int64_t kFrontBackLinks = 1;    // each link sends one half of a line
constexpr std::int64_t kInterleavedLinks = 2;  // each sends every other pixel

// One value for each setting. A value that was never set reads as Value{}.
template <typename Value>
class PerSetting {
 public:
  Value& operator[](Setting setting) { return values_[setting]; }
  const Value& operator[](Setting setting) const {
    static const Value unset{};
    const auto found = values_.find(setting);
    return found == values_.end() ? unset : found->second;
  }

 private:
  std::map<Setting, Value> values_;
};

struct Settings {
  PerSetting<Figure> figures;
  DsiCommands commands;

  Figure& operator[](Setting setting) { return figures[setting]; }
  const Figure& operator[](Setting setting) const { return figures[setting]; }
  // The value to use: the typical one, else the least. Empty where the setting is not stated.
  [[nodiscard]] std::optional<std::int64_t> value(Setting setting) const {
    const Figure& figure = figures[setting];
    return figure.typ ? figure.typ : figure.min;
  }
};

}  // namespace dtdgen
