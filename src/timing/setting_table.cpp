#include "timing/setting_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "support/number.hpp"

namespace dtdgen {
namespace {

constexpr auto kColourDepths = std::to_array<std::int64_t>({18, 24, 30});
constexpr auto kQuarterTurns = std::to_array<std::int64_t>({0, 90, 180, 270});
constexpr auto kTwoWords = std::to_array<std::int64_t>({0, 1});
constexpr auto kEdpLaneCounts = std::to_array<std::int64_t>({1, 2, 4});
constexpr auto kDsiLaneCounts = std::to_array<std::int64_t>({1, 2, 3, 4});
// Every 8b/10b rate of Linux's i915: intel_dp_set_source_rates().
constexpr auto kEdpRates = std::to_array<std::int64_t>(
    {1'620'000, 2'160'000, 2'430'000, 2'700'000, 3'240'000, 4'320'000, 5'400'000, 6'480'000, 6'750'000, 8'100'000});

constexpr auto kMappingWords = std::to_array<std::string_view>({"vesa", "jeida"});
constexpr auto kTruthWords = std::to_array<std::string_view>({"false", "true"});
constexpr auto kPolarityWords = std::to_array<std::string_view>({"negative", "positive"});

constexpr SettingUnit kInGbps = {"Gbps", 6, "_gbps"};
constexpr SettingUnit kInHertz = {"Hz", 0, "_hz", {1, 10'000'000}};
constexpr SettingUnit kInPercent = {"%", 2, "_percent", {0, 10'000}};
constexpr SettingUnit kInMilliseconds = {"ms", 3, "_ms", {0, 60'000'000}};

constexpr SettingRow delay_row(Setting setting, std::string_view key, std::string_view title) {
  return {setting, "power_sequence", key, title, kInMilliseconds};
}

constexpr std::array<SettingRow, kSettingCount> kSettingRows = {{
    {Setting::colour_depth, "", "colour_depth", "colour depth", {}, kColourDepths},
    {Setting::rotation, "", "rotation", "rotation", {}, kQuarterTurns},
    {Setting::lvds_mapping, "lvds", "mapping", "LVDS mapping", {}, kTwoWords, kMappingWords, PanelLink::lvds},
    {Setting::lvds_spread_spectrum,
     "lvds",
     "spread_spectrum",
     "spread spectrum",
     {},
     kTwoWords,
     kTruthWords,
     PanelLink::lvds},
    {Setting::edp_lanes, "edp", "lanes", "eDP lanes", {}, kEdpLaneCounts, {}, PanelLink::edp},
    {Setting::edp_link_rate, "edp", "link_rate", "eDP link rate", kInGbps, kEdpRates, {}, PanelLink::edp},
    {Setting::dsi_lanes, "dsi", "lanes", "DSI lanes", {}, kDsiLaneCounts, {}, PanelLink::dsi},
    {Setting::pwm_frequency, "backlight", "pwm_frequency", "PWM frequency", kInHertz},
    {Setting::backlight_polarity, "backlight", "polarity", "backlight polarity", {}, kTwoWords, kPolarityWords},
    {Setting::backlight_minimum, "backlight", "minimum", "backlight minimum", kInPercent},
    delay_row(Setting::power_to_data, "power_to_data", "power to data"),
    delay_row(Setting::data_to_backlight, "data_to_backlight", "data to backlight"),
    delay_row(Setting::backlight_off_to_data_off, "backlight_off_to_data_off", "backlight off to data off"),
    delay_row(Setting::data_off_to_power_off, "data_off_to_power_off", "data off to power off"),
    delay_row(Setting::power_off_time, "power_off_time", "power off time"),
}};

}  // namespace

std::string_view name_of(PanelLink link) {
  return link == PanelLink::lvds ? "LVDS" : link == PanelLink::edp ? "eDP" : "DSI";
}

std::optional<PanelLink> link_of(std::optional<Interface> interface) {
  if (lvds_channels(interface) > 0) return PanelLink::lvds;
  if (interface == Interface::edp) return PanelLink::edp;
  if (interface == Interface::dsi) return PanelLink::dsi;
  return std::nullopt;
}

bool SettingRow::allows(std::int64_t value) const {
  if (choices.empty()) return unit.range.contains(value);
  return std::find(choices.begin(), choices.end(), value) != choices.end();
}

std::span<const SettingRow> setting_rows() {
  return kSettingRows;
}

std::vector<std::span<const SettingRow>> setting_groups() {
  std::vector<std::span<const SettingRow>> groups;
  for (const SettingRow& row : kSettingRows) {
    if (groups.empty() || groups.back().front().group != row.group) groups.emplace_back(&row, &row);
    groups.back() = {groups.back().data(), &row + 1};
  }
  return groups;
}

const SettingRow& row_of(Setting setting) {
  return kSettingRows.at(static_cast<std::size_t>(setting));
}

std::string_view name_of(Setting setting) {
  return row_of(setting).title;
}

std::string key_of(Setting setting) {
  const SettingRow& row = row_of(setting);
  return fmt::format("{}{}{}", row.group, row.group.empty() ? "" : ".", row.key);
}

std::string setting_text(Setting setting, std::int64_t value) {
  const SettingRow& row = row_of(setting);
  if (!row.words.empty()) return std::string(row.words[value != 0 ? 1 : 0]);
  return fmt::format("{}{}{}", decimal_text(value, row.unit.decimals), row.unit.symbol.empty() ? "" : " ",
                     row.unit.symbol);
}

std::string allowed_text(Setting setting) {
  const SettingRow& row = row_of(setting);
  if (row.choices.empty()) {
    return fmt::format("from {} to {}", setting_text(setting, row.unit.range.low),
                       setting_text(setting, row.unit.range.high));
  }
  std::string text;
  for (const std::int64_t choice : row.choices.first(row.choices.size() - 1)) {
    text += (text.empty() ? "" : ", ") +
            (row.words.empty() ? decimal_text(choice, row.unit.decimals) : setting_text(setting, choice));
  }
  return fmt::format("{} or {}", text, setting_text(setting, row.choices.back()));
}

std::vector<NamedValue> fields_of(const Settings& settings) {
  std::vector<NamedValue> fields;
  for (const SettingRow& row : kSettingRows) {
    if (const auto value = settings.value(row.setting))
      fields.push_back({std::string(row.title), setting_text(row.setting, *value)});
  }
  return fields;
}

std::int64_t pixel_kbps(int pixel_clock_khz, const Settings& settings) {
  return pixel_clock_khz * settings.value(Setting::colour_depth).value_or(kLeastColourDepth);
}

std::int64_t edp_kbps(const Settings& settings) {
  // The line code sends a byte as 10 bits.
  return settings.value(Setting::edp_lanes).value_or(kEdpLaneCounts.back()) *
         settings.value(Setting::edp_link_rate).value_or(kEdpRates.back()) * 8 / 10;
}

}  // namespace dtdgen
