// The names, units and values of the panel settings. A setting is one row of the table in setting_table.cpp, from which
// it is read, written, checked and shown.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "timing/datasheet.hpp"
#include "timing/interval.hpp"
#include "timing/measure.hpp"

namespace dtdgen {

// The ways in which a built-in panel is connected.
enum class PanelLink { lvds, edp, dsi };
std::string_view name_of(PanelLink link);  // "LVDS", "eDP", "DSI"
// Empty for any other interface.
std::optional<PanelLink> link_of(std::optional<Interface> interface);

struct SettingUnit {
  Measure measure = Measure::lanes;
  std::string_view symbol = {};  // as the panel file writes it; empty for a count or a word
  int decimals = 0;              // 3 where the integer counts thousandths of that
  std::string_view json_suffix = {};
  Interval range = {};  // of a setting without choices
};

// Aliases are other spellings: in lower case, without "_" and "-", and with a space on each side of each.
struct SettingWord {
  std::int64_t value;
  std::string_view name;
  std::string_view aliases = {};
};

// A map of the panel file that holds settings.
struct SettingGroup {
  std::string_view key;  // empty for the top of the file
  std::string_view aliases = {};
};

struct SettingRow {
  Setting setting;
  std::string_view group;  // the key of its SettingGroup
  std::string_view key;
  std::string_view aliases = {};
  std::string_view title;
  SettingUnit unit = {};
  std::span<const std::int64_t> choices = {};  // its only values, if they are a few numbers
  std::span<const SettingWord> words = {};     // its only values, if they have names
  std::optional<PanelLink> link = {};          // the only one that it fits

  [[nodiscard]] bool may_be_range() const { return choices.empty() && words.empty(); }
  [[nodiscard]] bool allows(std::int64_t value) const;
};

constexpr std::string_view kDsiGroup = "dsi";  // which also holds the DSI commands

// Both in the order in which files and reports show them.
std::span<const SettingRow> setting_rows();
std::span<const SettingGroup> setting_groups();
std::vector<SettingRow> rows_of(const SettingGroup& group);
const SettingRow& row_of(Setting setting);

// Whether it is one of the power sequence's.
bool is_delay(Setting setting);
// The longest that Intel's power sequencer counts to: 13 bits of 100 microseconds, or 30 steps of 100 ms.
constexpr std::int64_t longest_delay(Setting delay) {
  return delay == Setting::power_off_time ? 3'000'000 : 819'100;
}

std::string_view name_of(Setting setting);  // "eDP link rate"
std::string key_of(Setting setting);        // "edp.link_rate"
// As the panel file writes it: "2.7 Gbps", "vesa", "24".
std::string setting_text(Setting setting, std::int64_t value);
// "18, 24 or 30", "from 0 % to 100 %"
std::string allowed_text(Setting setting);
// The name and the text of each setting that has a value, and of each list of DSI commands.
std::vector<NamedValue> fields_of(const Settings& settings);
// `settings` without those that `stated` lacks.
Settings only_those_in(const Settings& stated, Settings settings);

// What the pixels need and what the eDP link carries, in kbit/s. What is not stated counts in the link's favour.
constexpr std::int64_t kLeastColourDepth = 18;
std::int64_t pixel_kbps(int pixel_clock_khz, const Settings& settings);
std::int64_t edp_kbps(const Settings& settings);
std::string gbps_text(std::int64_t kbps);  // "3.564 Gbit/s"

}  // namespace dtdgen
