// The names, units and values of the panel settings. A setting is one row of the table in setting_table.cpp.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "timing/datasheet.hpp"
#include "timing/interval.hpp"

namespace dtdgen {

// The ways in which a built-in panel is connected.
enum class PanelLink { lvds, edp, dsi };
std::string_view name_of(PanelLink link);  // "LVDS", "eDP", "DSI"
// Empty for any other interface.
std::optional<PanelLink> link_of(std::optional<Interface> interface);

struct SettingUnit {
  std::string_view symbol = {};  // as the panel file writes it; empty for a count or a word
  int decimals = 0;              // 3 where the integer counts thousandths of that
  std::string_view json_suffix = {};
  Interval range = {};  // of a setting without choices
};

struct SettingRow {
  Setting setting;
  std::string_view group;  // the map of the panel file that holds the key; empty at its top
  std::string_view key;
  std::string_view title;
  SettingUnit unit = {};
  std::span<const std::int64_t> choices = {};    // its only values, if it has few; such a setting is never a range
  std::span<const std::string_view> words = {};  // the names of the values 0 and 1
  std::optional<PanelLink> link = {};            // the only one that it fits

  [[nodiscard]] bool allows(std::int64_t value) const;
};

// In the order of Setting.
std::span<const SettingRow> setting_rows();
// The same, parted by their group.
std::vector<std::span<const SettingRow>> setting_groups();
const SettingRow& row_of(Setting setting);

std::string_view name_of(Setting setting);  // "eDP link rate"
std::string key_of(Setting setting);        // "edp.link_rate"
// As the panel file writes it: "2.7 Gbps", "vesa", "24".
std::string setting_text(Setting setting, std::int64_t value);
// "18, 24 or 30", "from 0 % to 100 %"
std::string allowed_text(Setting setting);
// The name and the text of each setting that has a value.
std::vector<NamedValue> fields_of(const Settings& settings);

// What a lane carries at most, in kbit/s: in MIPI D-PHY 1.1, and in 1.2.
constexpr std::int64_t kCommonDsiLaneKbps = 1'500'000;
constexpr std::int64_t kFastestDsiLaneKbps = 2'500'000;

// What the pixels need and what the eDP link carries, in kbit/s. What is not stated counts in the link's favour.
constexpr std::int64_t kLeastColourDepth = 18;
std::int64_t pixel_kbps(int pixel_clock_khz, const Settings& settings);
std::int64_t edp_kbps(const Settings& settings);

}  // namespace dtdgen
