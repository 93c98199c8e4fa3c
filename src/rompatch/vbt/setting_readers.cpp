// warn_of_readers() of settings.hpp. What Linux does is from i915's source, and what ROMs do from the emulator.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <initializer_list>

#include "rompatch/chip.hpp"
#include "rompatch/vbt/settings.hpp"
#include "support/text.hpp"
#include "timing/rules.hpp"

namespace dtdgen {
namespace {

struct Readers {
  const SlotSettings& settings;
  const Panel& panel;
  Findings& findings;

  [[nodiscard]] const Vbt& vbt() const { return settings.target.vbt.header; }
  [[nodiscard]] std::int64_t held(Setting setting) const { return settings.held.value(setting).value_or(0); }

  // Says nothing of a value that the slot holds already.
  void warn_unread(std::initializer_list<Setting> unread, std::string_view reason, std::string help = {}) const {
    std::vector<std::string> keys;
    for (const Setting setting : unread) {
      const auto value = settings.held.value(setting);
      if (value && value != settings.before.value(setting)) keys.push_back(key_of(setting));
    }
    if (keys.empty()) return;
    findings.warning("setting-unread", {settings.target.image.file},
                     fmt::format("{} {} written, but {}", join(keys, ", "), keys.size() == 1 ? "is" : "are", reason),
                     std::move(help));
  }

  // `holder` lets no more than `most` through.
  void warn_above(Setting setting, std::int64_t most, std::string_view holder) const {
    if (held(setting) <= most) return;
    findings.warning("setting-limited", panel.sheet.place(panel.sheet.settings[setting].at),
                     fmt::format("{} is {}, but {} {}", key_of(setting), setting_text(setting, held(setting)), holder,
                                 setting_text(setting, most)));
  }
};

void check_backlight_readers(const Readers& it) {
  constexpr std::uint32_t kPwmType = 2;
  constexpr std::uint32_t kByDsiCommand = 3;
  constexpr std::int64_t kLinuxMostMinimum = 2510;  // 64 of 255: get_backlight_min_vbt()
  const Quirks quirks = quirks_of(it.vbt());
  if (it.settings.number_in(vbt_field::kBacklightType) != kPwmType) {
    return it.warn_unread({Setting::pwm_frequency, Setting::backlight_polarity, Setting::backlight_minimum},
                          "the slot says that there is no PWM backlight, so neither firmware nor Linux will look");
  }
  if (it.settings.number_in(vbt_field::kBacklightControlType) == kByDsiCommand) {
    return it.warn_unread({Setting::pwm_frequency, Setting::backlight_polarity, Setting::backlight_minimum},
                          "the slot's backlight is set by DSI commands, not by a PWM");
  }
  if (quirks.ignores_backlight_polarity) {
    it.warn_unread({Setting::backlight_polarity},
                   "the 945GM and GM965 ROMs do not read it, and Linux keeps the polarity that the firmware left");
  }
  if (quirks.makes_pwm_too_slow && lies_in_video_bios(it.settings.target)) {
    it.warn_unread({Setting::pwm_frequency}, "in the emulator this chip's ROM makes a frequency 6.4 times lower",
                   "--verify shows what this ROM makes of it");
  }
  it.warn_above(Setting::backlight_minimum, kLinuxMostMinimum, "Linux takes at most");
}

// child_device_config.dp_max_link_rate in kbit/s, as Linux's intel_bios_dp_max_link_rate() reads it; 0 for no limit.
std::int64_t child_link_rate_kbps(int code, int bdb_version) {
  constexpr auto kRatesSince216 = std::to_array<std::int64_t>({8'100'000, 5'400'000, 2'700'000, 1'620'000});
  constexpr auto kRatesSince230 = std::to_array<std::int64_t>({0, 1'620'000, 2'700'000, 5'400'000, 8'100'000});
  if (bdb_version < 216) return 0;
  std::span<const std::int64_t> rates = kRatesSince216;
  if (bdb_version >= 230) rates = kRatesSince230;
  // The higher codes are rates that no eDP panel has.
  return code < std::ssize(rates) ? rates[static_cast<std::size_t>(code)] : 0;
}

// These limits describe the board's wiring, so they are left as they are.
void check_board_edp_limits(const Readers& it) {
  Settings board;  // the best link that they allow
  const auto limit = [&](Setting setting, std::int64_t most, std::string_view holder) {
    if (most == 0) return;
    it.warn_above(setting, most, holder);
    board[setting].typ = std::min(most, board.value(setting).value_or(most));
  };
  limit(Setting::edp_link_rate, std::int64_t{it.settings.number_in(vbt_field::kEdpMaxPortLinkRate).value_or(0)} * 200,
        "block 27 limits this board's link to");
  const PanelDevice* device = it.settings.target.vbt.panels.device_of_slot(it.settings.slot.index);
  if (device == nullptr) return;
  limit(Setting::edp_link_rate, child_link_rate_kbps(device->max_link_rate_code, it.vbt().bdb_version),
        "block 2 limits this board's link to");
  limit(Setting::edp_lanes, device->most_lanes, "block 2 limits this board's lanes to");

  const int clock_khz = it.panel.native.pixel_clock_khz;
  const std::int64_t needed = pixel_kbps(clock_khz, it.settings.held);
  if (fields_of(board).empty() || needed <= edp_kbps(board)) return;
  it.findings.warning(
      "link-bandwidth", it.panel.sheet.place_of_clock(),
      fmt::format("{} at {} bits needs {}; within the limits that the VBT sets for this board, eDP carries {}",
                  mhz_text(clock_khz), needed / clock_khz, gbps_text(needed), gbps_text(edp_kbps(board))),
      "without compression (DSC), Linux will refuse the mode or send fewer bits");
}

void check_edp_readers(const Readers& it) {
  if (it.settings.number_in(vbt_field::kFastLinkTraining) != 1U) {
    it.warn_unread({Setting::edp_lanes, Setting::edp_link_rate},
                   "only for link training without AUX, which is off: the firmware and Linux ask the panel");
  }
  if (it.held(Setting::rotation) % 180 != 0) {
    it.warn_unread({Setting::rotation}, "Linux reads no quarter turn of an eDP panel",
                   "Linux takes video=eDP-1:panel_orientation=");
  }
  check_board_edp_limits(it);
  for (const SettingRow& row : setting_rows()) {
    if (is_delay(row.setting))
      it.warn_above(row.setting, longest_delay(row.setting), "the chip's power sequencer counts only to");
  }
  // The panel file alone was checked at the least depth.
  if (!it.settings.held.value(Setting::colour_depth) &&
      (it.held(Setting::edp_lanes) != 0 || it.held(Setting::edp_link_rate) != 0)) {
    Panel as_driven = it.panel;
    as_driven.clock.reset();
    as_driven.sheet.settings[Setting::colour_depth] = it.settings.before[Setting::colour_depth];
    check_link(as_driven, it.findings);
  }
}

void check_lvds_readers(const Readers& it) {
  const Settings& held = it.settings.held;
  if (it.settings.before.value(Setting::colour_depth) == 24) return;
  const auto place = [&](Setting setting) { return it.panel.sheet.place(it.panel.sheet.settings[setting].at); };
  if (held.value(Setting::colour_depth) == 24 && !held.value(Setting::lvds_mapping)) {
    const bool is_vesa = it.settings.bits_of(vbt_field::kPanelColorDepth) ||
                         it.settings.before.value(Setting::lvds_mapping) == kVesaMapping;
    it.findings.warning(
        "lvds-format", place(Setting::colour_depth),
        fmt::format("the slot goes from 18 to 24 bits and no mapping is stated, so it will send {}",
                    setting_text(Setting::lvds_mapping, is_vesa ? kVesaMapping : kJeidaMapping)),
        "the other mapping gives false colours; add 'lvds: {mapping: vesa}' or jeida from the datasheet");
  } else if (!held.value(Setting::colour_depth) && held.value(Setting::lvds_mapping) == kVesaMapping) {
    it.findings.warning("lvds-format", place(Setting::lvds_mapping),
                        "the vesa mapping is one of 24 bits, but the slot stays at 18, which gives false colours",
                        "add the panel's colour_depth");
  }
}

void check_dsi_readers(const Readers& it) {
  it.warn_unread({Setting::data_to_backlight, Setting::backlight_off_to_data_off},
                 "Linux uses no backlight delay of a DSI panel",
                 "a delay at the end of dsi.display_on comes before the backlight, and one at the start of "
                 "dsi.display_off after it");
  // The check of the panel file has dealt with a mode that the file states.
  if (!it.settings.held.value(Setting::dsi_mode) && it.settings.before.value(Setting::dsi_mode) != kBurstMode &&
      it.panel.sheet.settings.value(Setting::dsi_burst_rate))
    it.warn_unread({Setting::dsi_burst_rate}, "the slot is not in burst mode", "add 'mode: burst' under dsi");
}

}  // namespace

void warn_of_readers(const SlotSettings& settings, const Panel& panel, Findings& findings) {
  const Readers readers{settings, panel, findings};
  if (settings.link == PanelLink::lvds) check_lvds_readers(readers);
  if (settings.link == PanelLink::edp) check_edp_readers(readers);
  if (settings.link == PanelLink::dsi) check_dsi_readers(readers);
  if (settings.link == settings.slot.link) check_backlight_readers(readers);
}

}  // namespace dtdgen
