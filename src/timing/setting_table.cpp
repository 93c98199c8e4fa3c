#include "timing/setting_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <stdexcept>

#include "support/number.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr auto kColourDepths = std::to_array<std::int64_t>({18, 24, 30});
constexpr auto kQuarterTurns = std::to_array<std::int64_t>({0, 90, 180, 270});
constexpr auto kEdpLaneCounts = std::to_array<std::int64_t>({1, 2, 4});
constexpr auto kDsiLaneCounts = std::to_array<std::int64_t>({1, 2, 3, 4});
// Every 8b/10b rate of Linux's i915: intel_dp_set_source_rates().
constexpr auto kEdpRates = std::to_array<std::int64_t>(
    {1'620'000, 2'160'000, 2'430'000, 2'700'000, 3'240'000, 4'320'000, 5'400'000, 6'480'000, 6'750'000, 8'100'000});

constexpr auto kMappingWords = std::to_array<SettingWord>({
    {kVesaMapping, "vesa", " vesa24 spwg 24.1 "},
    {kJeidaMapping, "jeida", " jeida24 jeida18 openldi 24.0 "},
});
constexpr auto kTruthWords = std::to_array<SettingWord>({{0, "false", " no off 0 "}, {1, "true", " yes on 1 "}});
constexpr auto kPolarityWords = std::to_array<SettingWord>({
    {0, "negative", " - − neg low activelow inverted "},
    {1, "positive", " + pos high activehigh normal "},
});
constexpr auto kDsiModeWords = std::to_array<SettingWord>({
    {kSyncPulseMode, "sync-pulse", " syncpulses nonburstsyncpulse "},
    {kSyncEventMode, "sync-event", " syncevents nonburstsyncevent "},
    {kBurstMode, "burst", " videoburst "},
    {kCommandMode, "command", " cmd "},
});
constexpr auto kDualLinkWords = std::to_array<SettingWord>({
    {kSingleLink, "none", " false no off "},
    {kFrontBackLinks, "front-back", " leftright "},
    {kInterleavedLinks, "interleaved", " pixelalternative oddeven "},
});

constexpr SettingUnit kInBits = {Measure::depth};
constexpr SettingUnit kInDegrees = {Measure::angle};
constexpr SettingUnit kInLanes = {Measure::lanes};
constexpr SettingUnit kInGbps = {Measure::link_rate, "Gbps", 6, "_gbps"};
constexpr SettingUnit kInMbps = {Measure::burst_rate, "Mbps", 3, "_mbps", {1'000, 10'000'000}};
constexpr SettingUnit kInHertz = {Measure::line_rate, "Hz", 0, "_hz", {1, 10'000'000}};
constexpr SettingUnit kInPercent = {Measure::percent, "%", 2, "_percent", {0, 10'000}};
constexpr SettingUnit kInMilliseconds = {Measure::delay, "ms", 3, "_ms", {0, 60'000'000}};

constexpr std::string_view kPowerSequenceGroup = "power_sequence";
constexpr auto kSettingGroups = std::to_array<SettingGroup>(
    {{""}, {"lvds"}, {"edp"}, {kDsiGroup, " mipidsi "}, {"backlight"}, {kPowerSequenceGroup, " powersequencing "}});

// clang-format off
constexpr auto kSettingRows = std::to_array<SettingRow>({
    {.setting = Setting::colour_depth, .key = "colour_depth", .aliases = " colordepth bpp ",
     .title = "colour depth", .unit = kInBits, .choices = kColourDepths},
    {.setting = Setting::rotation, .key = "rotation",
     .title = "rotation", .unit = kInDegrees, .choices = kQuarterTurns},

    {.setting = Setting::lvds_mapping, .group = "lvds", .key = "mapping", .aliases = " datamapping ",
     .title = "LVDS mapping", .words = kMappingWords, .link = PanelLink::lvds},
    {.setting = Setting::lvds_spread_spectrum, .group = "lvds", .key = "spread_spectrum", .aliases = " ssc ",
     .title = "spread spectrum", .words = kTruthWords, .link = PanelLink::lvds},

    {.setting = Setting::edp_lanes, .group = "edp", .key = "lanes", .aliases = " lanecount datalanes ",
     .title = "eDP lanes", .unit = kInLanes, .choices = kEdpLaneCounts, .link = PanelLink::edp},
    {.setting = Setting::edp_link_rate, .group = "edp", .key = "link_rate", .aliases = " rate ",
     .title = "eDP link rate", .unit = kInGbps, .choices = kEdpRates, .link = PanelLink::edp},

    {.setting = Setting::dsi_lanes, .group = kDsiGroup, .key = "lanes", .aliases = " lanecount datalanes ",
     .title = "DSI lanes", .unit = kInLanes, .choices = kDsiLaneCounts, .link = PanelLink::dsi},
    {.setting = Setting::dsi_mode, .group = kDsiGroup, .key = "mode",
     .title = "DSI mode", .words = kDsiModeWords, .link = PanelLink::dsi},
    {.setting = Setting::dsi_burst_rate, .group = kDsiGroup, .key = "burst_rate", .aliases = " lanerate ",
     .title = "DSI burst rate", .unit = kInMbps, .link = PanelLink::dsi},
    {.setting = Setting::dsi_dual_link, .group = kDsiGroup, .key = "dual_link",
     .title = "DSI dual link", .words = kDualLinkWords, .link = PanelLink::dsi},

    {.setting = Setting::pwm_frequency, .group = "backlight", .key = "pwm_frequency", .aliases = " pwmfreq frequency ",
     .title = "PWM frequency", .unit = kInHertz},
    {.setting = Setting::backlight_polarity, .group = "backlight", .key = "polarity", .aliases = " pwmpolarity ",
     .title = "backlight polarity", .words = kPolarityWords},
    {.setting = Setting::backlight_minimum, .group = "backlight", .key = "minimum",
     .aliases = " min minbrightness minimumbrightness ", .title = "backlight minimum", .unit = kInPercent},

    {.setting = Setting::power_to_data, .group = kPowerSequenceGroup, .key = "power_to_data",
     .aliases = " powerontodata ", .title = "power to data", .unit = kInMilliseconds},
    {.setting = Setting::data_to_backlight, .group = kPowerSequenceGroup, .key = "data_to_backlight",
     .aliases = " datatobacklighton ", .title = "data to backlight", .unit = kInMilliseconds},
    {.setting = Setting::backlight_off_to_data_off, .group = kPowerSequenceGroup, .key = "backlight_off_to_data_off",
     .title = "backlight off to data off", .unit = kInMilliseconds},
    {.setting = Setting::data_off_to_power_off, .group = kPowerSequenceGroup, .key = "data_off_to_power_off",
     .title = "data off to power off", .unit = kInMilliseconds},
    {.setting = Setting::power_off_time, .group = kPowerSequenceGroup, .key = "power_off_time",
     .aliases = " powercycle ", .title = "power off time", .unit = kInMilliseconds},
});
// clang-format on

const SettingWord* find_word(const SettingRow& row, std::int64_t value) {
  const auto found = std::ranges::find(row.words, value, &SettingWord::value);
  return found == row.words.end() ? nullptr : &*found;
}

}  // namespace

std::string_view name_of(PanelLink link) {
  if (link == PanelLink::lvds) return "LVDS";
  return link == PanelLink::edp ? "eDP" : "DSI";
}

std::optional<PanelLink> link_of(std::optional<Interface> interface) {
  if (lvds_channels(interface) > 0) return PanelLink::lvds;
  if (interface == Interface::edp) return PanelLink::edp;
  if (interface == Interface::dsi) return PanelLink::dsi;
  return std::nullopt;
}

bool SettingRow::allows(std::int64_t value) const {
  if (may_be_range()) return unit.range.contains(value);
  return find_word(*this, value) != nullptr || std::ranges::count(choices, value) > 0;
}

std::span<const SettingRow> setting_rows() {
  return kSettingRows;
}

std::span<const SettingGroup> setting_groups() {
  return kSettingGroups;
}

std::vector<SettingRow> rows_of(const SettingGroup& group) {
  std::vector<SettingRow> rows;
  std::ranges::copy_if(kSettingRows, std::back_inserter(rows),
                       [&](const SettingRow& row) { return row.group == group.key; });
  return rows;
}

const SettingRow& row_of(Setting setting) {
  for (const SettingRow& row : kSettingRows) {
    if (row.setting == setting) return row;
  }
  throw std::logic_error("a setting has no row in kSettingRows");
}

bool is_delay(Setting setting) {
  return row_of(setting).group == kPowerSequenceGroup;
}

std::string_view name_of(Setting setting) {
  return row_of(setting).title;
}

std::string key_of(Setting setting) {
  const SettingRow& row = row_of(setting);
  return row.group.empty() ? std::string(row.key) : fmt::format("{}.{}", row.group, row.key);
}

std::string setting_text(Setting setting, std::int64_t value) {
  const SettingRow& row = row_of(setting);
  if (const SettingWord* word = find_word(row, value)) return std::string(word->name);
  const std::string number = decimal_text(value, row.unit.decimals);
  return row.unit.symbol.empty() ? number : fmt::format("{} {}", number, row.unit.symbol);
}

std::string allowed_text(Setting setting) {
  const SettingRow& row = row_of(setting);
  if (row.may_be_range()) {
    return fmt::format("from {} to {}", setting_text(setting, row.unit.range.low),
                       setting_text(setting, row.unit.range.high));
  }
  std::vector<std::string> texts;
  texts.reserve(row.words.size() + row.choices.size());
  for (const SettingWord& word : row.words) texts.emplace_back(word.name);
  for (const std::int64_t choice : row.choices) texts.push_back(decimal_text(choice, row.unit.decimals));
  const std::string list = fmt::format("{} or {}", join(std::span(texts).first(texts.size() - 1), ", "), texts.back());
  return row.unit.symbol.empty() ? list : fmt::format("{} {}", list, row.unit.symbol);
}

std::vector<NamedValue> fields_of(const Settings& settings) {
  std::vector<NamedValue> fields;
  for (const SettingRow& row : kSettingRows) {
    if (const auto value = settings.value(row.setting))
      fields.push_back({std::string(row.title), setting_text(row.setting, *value)});
  }
  for (const auto& [sequence, list] : settings.commands)
    fields.push_back({std::string(row_of(sequence).title), commands_summary(list.commands)});
  return fields;
}

Settings only_those_in(const Settings& stated, Settings settings) {
  for (const SettingRow& row : kSettingRows) {
    if (!stated.value(row.setting)) settings[row.setting] = {};
  }
  std::erase_if(settings.commands, [&](const auto& list) { return !stated.commands.contains(list.first); });
  return settings;
}

std::int64_t pixel_kbps(int pixel_clock_khz, const Settings& settings) {
  return pixel_clock_khz * settings.value(Setting::colour_depth).value_or(kLeastColourDepth);
}

std::int64_t edp_kbps(const Settings& settings) {
  // The line code sends a byte as 10 bits.
  return settings.value(Setting::edp_lanes).value_or(kEdpLaneCounts.back()) *
         settings.value(Setting::edp_link_rate).value_or(kEdpRates.back()) * 8 / 10;
}

std::string gbps_text(std::int64_t kbps) {
  return decimal_text(divide_rounded(kbps, 1000), 3) + " Gbit/s";
}

}  // namespace dtdgen
