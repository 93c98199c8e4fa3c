#include "rompatch/vbt/shared_settings.hpp"

#include <fmt/core.h>

#include "rompatch/chip.hpp"
#include "rompatch/vbt/dsi_checks.hpp"

namespace dtdgen {
namespace {

// Names a built-in panel that does not, or may not, take this slot. Empty where there is none.
std::string other_panel(const VbtPanels& panels, const Slot& slot) {
  for (const auto& device : {panels.first, panels.second}) {
    if (device && device->slot_type != slot.index && device->slot_type < kSlotCount)
      return "the panel of " + slot_name(device->slot_type);
  }
  // A panel that names no slot gets one by its EDID.
  if (panels.first && panels.second &&
      (panels.first->slot_type != slot.index || panels.second->slot_type != slot.index))
    return "the other built-in panel";
  return {};
}

// The slot's frequency bit, where spread spectrum is to be on and block 1 has the other frequency.
std::optional<std::uint32_t> differing_ssc_frequency(const SlotSettings& settings) {
  if (settings.held.value(Setting::lvds_spread_spectrum) != 1) return std::nullopt;
  const auto own = settings.number_in(vbt_field::kSscFreq);
  const auto shared = settings.number_in(vbt_field::kGeneralSscFreq);
  return shared && own != shared ? own : std::nullopt;
}

std::string_view linux_use_of_block_1(const SlotSettings& settings, Setting setting) {
  if (setting == Setting::lvds_spread_spectrum && quirks_of(settings.target.vbt.header).linux_keeps_firmware_ssc)
    return "; on this chip Linux reads neither, and keeps what the firmware put in the register";
  return ", which Linux reads";
}

}  // namespace

void write_ssc_frequency(const SlotSettings& settings, std::vector<Edit>& edits) {
  const auto frequency = differing_ssc_frequency(settings);
  if (!frequency) return;
  add_bits_edit(edits, settings.target.image.bytes, settings.bits_of(vbt_field::kGeneralSscFreq).value(), *frequency,
                "spread spectrum's frequency, block 1");
}

void warn_of_split_settings(const SlotSettings& settings, const Place& place, Findings& findings) {
  if (settings.link == PanelLink::dsi) return warn_of_dsi_rotation(settings, place, findings);
  for (const SettingField& field : settings.fields) {
    if (field.block != kGeneralFeaturesBlock || !settings.held.value(field.setting)) continue;
    const auto own = settings.before.value(field.setting);
    const auto shared = field.decode(read_bits(settings.target.image.bytes, field.bits));
    if (!own || !shared || own == shared || !field.encode(*own)) continue;
    findings.warning("setting-split", place,
                     fmt::format("{} is {} in block 40, which was taken, but {} in block 1{}", key_of(field.setting),
                                 setting_text(field.setting, *own), setting_text(field.setting, *shared),
                                 linux_use_of_block_1(settings, field.setting)),
                     "check it against the panel's datasheet; 'patch' writes it into both");
  }
  if (settings.number_in(vbt_field::kEnableSsc) == 1U && differing_ssc_frequency(settings)) {
    findings.warning("setting-split", place,
                     "spread spectrum has one frequency in block 40 and the other in block 1, which Linux reads",
                     "'patch' writes block 40's into both");
  }
}

void warn_of_shared_settings(const SlotSettings& settings, Findings& findings) {
  const Image& image = settings.target.image;
  const std::string other = other_panel(settings.target.vbt.panels, settings.slot);
  if (other.empty()) return;
  const auto warn = [&](std::string_view name, std::string_view value) {
    findings.warning("setting-shared", {image.file},
                     fmt::format("block 1 has one {} for all slots, so that becomes {} for {} too", name, value, other),
                     "leave the key out to keep block 1 as it is");
  };
  for (const SettingField& field : settings.fields) {
    const auto value = settings.held.value(field.setting);
    if (field.block != kGeneralFeaturesBlock || !value) continue;
    const std::uint32_t number = field.encode(*value).value_or(0);
    if (number != read_bits(image.bytes, field.bits))
      warn(key_of(field.setting), setting_text(field.setting, field.decode(number).value()));
  }
  if (differing_ssc_frequency(settings)) warn("frequency of lvds.spread_spectrum", "this slot's");
}

}  // namespace dtdgen
