// check_rom_limits() of settings.hpp: values that a VBT holds, but that crash the ROM around it.
#include <fmt/core.h>

#include <array>

#include "rompatch/chip.hpp"
#include "rompatch/vbt/settings.hpp"

namespace dtdgen {
namespace {

// Outside `safe` a quotient of the ROM's overflows, which is a divide error. Found by bisection in the emulator.
struct RomLimit {
  std::string_view platform;
  int last_version;  // of the ROMs that were seen to do so
  Setting setting;
  Interval safe;
  int first_safe_version = 0xffff;
};

constexpr std::int64_t kNoBound = 1'000'000'000;
constexpr auto kRomLimits = std::to_array<RomLimit>({
    {"i945", 129, Setting::pwm_frequency, {96, kNoBound}},
    {"i965", 142, Setting::pwm_frequency, {96, kNoBound}},
    {"gm45", 0, Setting::pwm_frequency, {96, kNoBound}},
    {"ironlake", 168, Setting::pwm_frequency, {15, kNoBound}},
    {"haswell", 177, Setting::pwm_frequency, {17, kNoBound}},
    {"haswell", 177, Setting::data_to_backlight, {0, 127'900}, 189},
    {"baytrail", 155, Setting::power_to_data, {0, 255'900}},
});

}  // namespace

bool check_rom_limits(const SlotSettings& settings, const Panel& panel, Findings& findings) {
  const VbtTarget& target = settings.target;
  const Chip* chip = chip_of(target.vbt.header);
  if (target.rom == nullptr || !target.rom->is_x86() || chip == nullptr) return true;
  for (const SettingRow& row : setting_rows()) {
    const auto value = settings.held.value(row.setting);
    if (!is_delay(row.setting) || value <= longest_delay(row.setting) || value == settings.before.value(row.setting))
      continue;
    findings.error(
        "setting-field-range", panel.sheet.place(panel.sheet.settings[row.setting].at),
        fmt::format(
            "{} is {}; the chip's power sequencer counts to {}, and a ROM cuts a longer delay short or crashes on it",
            key_of(row.setting), setting_text(row.setting, value.value()),
            setting_text(row.setting, longest_delay(row.setting))),
        "stay within that, or leave the key out to keep the slot's");
    return false;
  }
  for (const RomLimit& limit : kRomLimits) {
    const auto value = settings.held.value(limit.setting);
    if (!value || value == settings.before.value(limit.setting) || limit.safe.contains(*value)) continue;
    const int version = target.vbt.header.bdb_version;
    if (limit.platform != chip->platform || version >= limit.first_safe_version) continue;
    const bool is_known = version <= limit.last_version;
    findings.add(
        "setting-crashes-rom", is_known ? Severity::error : Severity::warning,
        panel.sheet.place(panel.sheet.settings[limit.setting].at),
        fmt::format("{} is {}; in the emulator, {} stops with a divide error {} {}, which would hang the board",
                    key_of(limit.setting), setting_text(limit.setting, *value),
                    is_known ? "a ROM of this kind" : "an earlier ROM of this kind",
                    *value < limit.safe.low ? "below" : "above",
                    setting_text(limit.setting, limit.safe.nearest(*value))),
        is_known ? "stay within that, or leave the key out to keep the slot's" : "--verify runs this ROM");
    if (is_known) return false;
  }
  return true;
}

}  // namespace dtdgen
