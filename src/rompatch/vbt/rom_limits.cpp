// check_rom_limits() of settings.hpp: values that a VBT holds, but that crash the ROM around it.
#include <fmt/core.h>

#include <algorithm>

#include "rompatch/chip.hpp"
#include "rompatch/vbt/settings.hpp"

namespace dtdgen {
namespace {

// Empty for a setting that the patch does not change.
std::optional<std::int64_t> new_value_of(const SlotSettings& settings, Setting setting) {
  const auto value = settings.held.value(setting);
  return value != settings.before.value(setting) ? value : std::nullopt;
}

bool check_sequencer_range(const SlotSettings& settings, const Datasheet& sheet, Findings& findings) {
  for (const SettingRow& row : setting_rows()) {
    const auto value = new_value_of(settings, row.setting);
    if (!value || !is_delay(row.setting) || *value <= longest_delay(row.setting)) continue;
    findings.error(
        "setting-field-range", sheet.place(sheet.settings[row.setting].at),
        fmt::format(
            "{} is {}; the chip's power sequencer counts to {}, and a ROM cuts a longer delay short or crashes on it",
            key_of(row.setting), setting_text(row.setting, *value),
            setting_text(row.setting, longest_delay(row.setting))),
        "stay within that, or leave the key out to keep the slot's");
    return false;
  }
  return true;
}

// A ROM that is later than those that were run gets only a warning.
bool check_rom_limit(const RomLimit& limit, const SlotSettings& settings, const Datasheet& sheet, Findings& findings) {
  const auto value = new_value_of(settings, limit.setting);
  const int version = settings.target.vbt.header.bdb_version;
  if (!value || limit.safe.contains(*value)) return true;
  if (limit.first_safe_version && version >= *limit.first_safe_version) return true;
  const bool is_known = version <= limit.last_seen_version;
  findings.add(
      "setting-crashes-rom", is_known ? Severity::error : Severity::warning,
      sheet.place(sheet.settings[limit.setting].at),
      fmt::format("{} is {}; in the emulator, {} stops with a divide error {} {}, which would hang the board",
                  key_of(limit.setting), setting_text(limit.setting, *value),
                  is_known ? "a ROM of this kind" : "an earlier ROM of this kind",
                  *value < limit.safe.low ? "below" : "above", setting_text(limit.setting, limit.safe.nearest(*value))),
      is_known ? "stay within that, or leave the key out to keep the slot's" : "--verify runs this ROM");
  return !is_known;
}

}  // namespace

bool check_rom_limits(const SlotSettings& settings, const Panel& panel, Findings& findings) {
  const VbtTarget& target = settings.target;
  const Chip* chip = chip_of(target.vbt.header);
  if (!lies_in_video_bios(target) || chip == nullptr) return true;
  if (!check_sequencer_range(settings, panel.sheet, findings)) return false;
  return std::ranges::all_of(chip->quirks.rom_limits, [&](const RomLimit& limit) {
    return check_rom_limit(limit, settings, panel.sheet, findings);
  });
}

}  // namespace dtdgen
