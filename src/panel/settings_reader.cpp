#include "panel/settings_reader.hpp"

#include <fmt/core.h>

#include <array>
#include <vector>

#include "timing/setting_table.hpp"

namespace dtdgen {
namespace {

// In the order of the values. Intel calls them 24.1 and 24.0.
constexpr auto kMappings =
    std::to_array<Key>({{"vesa", " vesa24 spwg 24.1 "}, {"jeida", " jeida24 jeida18 openldi 24.0 "}});

constexpr auto kPwmPolarities = std::to_array<Key>(
    {{"negative", " - − neg low activelow inverted "}, {"positive", " + pos high activehigh normal "}});

// How people write a setting: other names of its key, and its measure or its words.
struct Spelling {
  std::string_view aliases = {};
  Measure measure = Measure::delay;
  std::span<const Key> words = {};
};

// In the order of Setting.
constexpr std::array<Spelling, kSettingCount> kSpellings = {{
    {.measure = Measure::depth},
    {.measure = Measure::angle},
    {.aliases = " datamapping ", .words = kMappings},
    {.aliases = " ssc ", .words = kBooleans},
    {" lanecount datalanes ", Measure::lanes},
    {" rate ", Measure::link_rate},
    {" lanecount datalanes ", Measure::lanes},
    {" pwmfreq frequency ", Measure::line_rate},
    {.aliases = " pwmpolarity ", .words = kPwmPolarities},
    {" min minbrightness minimumbrightness ", Measure::percent},
    {" powerontodata "},
    {" datatobacklighton "},
    {},
    {},
    {" powercycle "},
}};

const Spelling& spelling_of(const SettingRow& row) {
  return kSpellings.at(static_cast<std::size_t>(row.setting));
}

Figure read_setting(const ValueReader& reader, const SettingRow& row, const Entries::Entry& entry) {
  if (entry.key == nullptr) return {.faulty = entry.is_misspelt};
  const Spelling& spelling = spelling_of(row);
  const std::string name = key_of(row.setting);
  const Position at = position_of(entry);
  if (!spelling.words.empty()) {
    if (entry.value->kind == YamlNode::Kind::null)
      reader.bad_value(at, fmt::format("{} has no value", name), "give one, or leave the key out");
    const auto index = reader.word(entry, name, spelling.words);
    return index ? Figure{.typ = static_cast<std::int64_t>(*index), .at = at} : Figure{.at = at, .faulty = true};
  }
  const Figure figure = row.choices.empty() ? reader.figure(entry, name, spelling.measure)
                                            : reader.single_figure(entry, name, spelling.measure);
  for (const auto& value : {figure.min, figure.typ, figure.max}) {
    if (!value || row.allows(*value)) continue;
    const bool is_of_one_colour = row.setting == Setting::colour_depth && row.allows(3 * *value);
    reader.bad_value(
        at, fmt::format("{} is {}; it must be {}", name, setting_text(row.setting, *value), allowed_text(row.setting)),
        is_of_one_colour ? fmt::format("it counts all three colours: write {} or {} bpc", 3 * *value, *value) : "");
    return {.at = at, .faulty = true};
  }
  return figure;
}

void read_group(const ValueReader& reader, const Entries& panel, std::span<const SettingRow> rows, Settings& settings) {
  const std::string_view group = rows.front().group;
  if (!group.empty() && panel[group].key == nullptr) return;
  std::vector<Key> keys;
  keys.reserve(rows.size());
  for (const SettingRow& row : rows) keys.push_back({row.key, spelling_of(row).aliases});
  const auto entries = group.empty() ? std::optional(panel) : reader.map(panel[group], keys, group);
  if (!entries) return;
  for (const SettingRow& row : rows) settings[row.setting] = read_setting(reader, row, (*entries)[row.key]);
}

}  // namespace

Settings read_settings(const ValueReader& reader, const Entries& panel) {
  Settings settings;
  for (const std::span<const SettingRow> rows : setting_groups()) read_group(reader, panel, rows, settings);
  return settings;
}

}  // namespace dtdgen
