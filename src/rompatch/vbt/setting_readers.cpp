// warn_of_readers() of settings.hpp. What Linux does is from i915's source, and what ROMs do from the emulator.
#include <fmt/core.h>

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
  [[nodiscard]] std::size_t slot() const { return static_cast<std::size_t>(settings.slot.index); }
  [[nodiscard]] std::int64_t held(Setting setting) const { return settings.held.value(setting).value_or(0); }

  // A field of a table of at least that version.
  [[nodiscard]] std::optional<std::uint32_t> number(int version, int block, std::size_t first_bit, int count) const {
    const auto bits = vbt().bdb_version >= version ? block_bits(vbt(), block, first_bit, count) : std::nullopt;
    return bits ? std::optional(read_bits(settings.target.image.bytes, *bits)) : std::nullopt;
  }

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
  if (it.number(0, kBacklightBlock, 8 * (1 + 6 * it.slot()), 2) != kPwmType) {
    return it.warn_unread({Setting::pwm_frequency, Setting::backlight_polarity, Setting::backlight_minimum},
                          "the slot says that there is no PWM backlight, so neither firmware nor Linux will look");
  }
  if (it.number(191, kBacklightBlock, 8 * (113 + it.slot()), 4) == kByDsiCommand) {
    it.warn_unread({Setting::pwm_frequency, Setting::backlight_polarity},
                   "the slot's backlight is set by DSI commands, not by a PWM");
  } else if (quirks.ignores_backlight_polarity) {
    it.warn_unread({Setting::backlight_polarity},
                   "the 945GM and GM965 ROMs do not read it, and Linux keeps the polarity that the firmware left");
  }
  if (quirks.makes_pwm_too_slow && it.settings.target.rom != nullptr) {
    it.warn_unread({Setting::pwm_frequency}, "in the emulator Intel's Bay Trail ROM makes a frequency 6.4 times lower",
                   "--verify shows what this ROM makes of it");
  }
  it.warn_above(Setting::backlight_minimum, kLinuxMostMinimum, "Linux takes at most");
}

void check_edp_readers(const Readers& it) {
  if (it.number(182, kEdpBlock, 8 * 212 + it.slot(), 1) != 1U) {
    it.warn_unread({Setting::edp_lanes, Setting::edp_link_rate},
                   "only for link training without AUX, which is off: the firmware and Linux ask the panel");
  }
  if (it.held(Setting::rotation) % 180 != 0) {
    it.warn_unread({Setting::rotation}, "Linux reads no quarter turn of an eDP panel, and Intel's editor offers none",
                   "Linux takes video=eDP-1:panel_orientation=");
  }
  // These two limits describe the board's wiring, so they are left as they are.
  if (const auto most = it.number(244, kEdpBlock, 8 * (780 + 2 * it.slot()), 16); most && *most != 0)
    it.warn_above(Setting::edp_link_rate, std::int64_t{*most} * 200, "block 27 limits this board's link to");
  if (const PanelDevice* device = it.settings.target.vbt.panels.device_of_slot(it.settings.slot.index);
      device != nullptr && device->most_lanes != 0) {
    it.warn_above(Setting::edp_lanes, device->most_lanes, "block 2 limits this board's lanes to");
  }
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
    const bool is_vesa =
        vesa_24_bit(it.vbt(), it.settings.slot) || it.settings.before.value(Setting::lvds_mapping) == kVesaMapping;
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
  const auto old_lanes = it.settings.before.value(Setting::dsi_lanes);
  const auto lanes = it.settings.held.value(Setting::dsi_lanes);
  if (!lanes || !old_lanes || lanes == old_lanes) return;
  it.findings.warning(
      "dsi-lanes", it.panel.sheet.place(it.panel.sheet.settings[Setting::dsi_lanes].at),
      fmt::format("the slot goes from {} to {}, but keeps the D-PHY times and commands that were made for {}",
                  *old_lanes, counted(*lanes, "DSI lane"), *old_lanes),
      "check that the board wires that many, and set the times with the vendor's VBT editor");
}

}  // namespace

void warn_of_readers(const SlotSettings& settings, const Panel& panel, Findings& findings) {
  constexpr std::array kByLink = {check_lvds_readers, check_edp_readers, check_dsi_readers};
  const Readers readers{settings, panel, findings};
  kByLink.at(static_cast<std::size_t>(settings.link))(readers);
  if (settings.link == settings.slot.link) check_backlight_readers(readers);
}

}  // namespace dtdgen
