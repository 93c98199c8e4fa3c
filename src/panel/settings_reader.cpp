#include "panel/settings_reader.hpp"

#include <fmt/core.h>

#include "panel/dsi_reader.hpp"
#include "timing/setting_table.hpp"

namespace dtdgen {
namespace {

Figure read_setting_word(const ValueReader& reader, const SettingRow& row, const Entries::Entry& entry) {
  const std::string name = key_of(row.setting);
  const Position at = position_of(entry);
  if (entry.value->kind == YamlNode::Kind::null)
    reader.bad_value(at, fmt::format("{} has no value", name), "give one, or leave the key out");
  std::vector<Key> words;
  words.reserve(row.words.size());
  for (const SettingWord& word : row.words) words.push_back({word.name, word.aliases});
  const auto index = reader.word(entry, name, words);
  return index ? Figure{.typ = row.words[*index].value, .at = at} : Figure{.at = at, .faulty = true};
}

Figure read_setting(const ValueReader& reader, const SettingRow& row, const Entries::Entry& entry) {
  if (entry.key == nullptr) return {.faulty = entry.is_misspelt};
  if (!row.words.empty()) return read_setting_word(reader, row, entry);
  const std::string name = key_of(row.setting);
  const Position at = position_of(entry);
  const Figure figure = row.may_be_range() ? reader.figure(entry, name, row.unit.measure)
                                           : reader.single_figure(entry, name, row.unit.measure);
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

std::vector<Key> keys_of(const SettingGroup& group) {
  std::vector<Key> keys;
  for (const SettingRow& row : rows_of(group)) keys.push_back({row.key, row.aliases});
  if (group.key == kDsiGroup) {
    for (const DsiSequenceRow& row : kDsiSequences) keys.push_back({row.key});
  }
  return keys;
}

void read_group(const ValueReader& reader, const Entries& panel, const SettingGroup& group, Settings& settings) {
  if (!group.key.empty() && panel[group.key].key == nullptr) return;
  const std::vector<Key> keys = keys_of(group);
  const auto entries = group.key.empty() ? std::optional(panel) : reader.map(panel[group.key], keys, group.key);
  if (!entries) return;
  for (const SettingRow& row : rows_of(group)) settings[row.setting] = read_setting(reader, row, (*entries)[row.key]);
  if (group.key == kDsiGroup) settings.commands = read_dsi_commands(reader, *entries);
}

}  // namespace

std::vector<Key> top_setting_keys() {
  std::vector<Key> keys = keys_of(SettingGroup{});
  for (const SettingGroup& group : setting_groups()) {
    if (!group.key.empty()) keys.push_back({group.key, group.aliases});
  }
  return keys;
}

Settings read_settings(const ValueReader& reader, const Entries& panel) {
  Settings settings;
  for (const SettingGroup& group : setting_groups()) read_group(reader, panel, group, settings);
  return settings;
}

}  // namespace dtdgen
