#include "rompatch/vbt/shared_settings.hpp"

#include <fmt/core.h>

namespace dtdgen {
namespace {

// Of a built-in panel that the VBT drives from another slot than this one.
std::optional<int> other_slot_in_use(const VbtPanels& panels, const Slot& slot) {
  for (const auto& device : {panels.first, panels.second}) {
    if (device && device->slot_type != slot.index && device->slot_type < kSlotCount) return device->slot_type;
  }
  return std::nullopt;
}

}  // namespace

void warn_of_split_settings(const SlotSettings& settings, const Place& place, Findings& findings) {
  if (settings.link == PanelLink::dsi) return;  // there Linux takes block 52 first
  for (const SettingField& field : settings.fields) {
    if (field.block != kGeneralFeaturesBlock || !settings.held.value(field.setting)) continue;
    const auto own = settings.before.value(field.setting);
    const auto shared = field.decode(read_bits(settings.target.image.bytes, field.bits));
    if (!own || !shared || own == shared || !field.encode(*own)) continue;
    findings.warning(
        "setting-split", place,
        fmt::format("{} is {} in block 40, which was taken, but {} in block 1, which Linux reads",
                    key_of(field.setting), setting_text(field.setting, *own), setting_text(field.setting, *shared)),
        "check it against the panel's datasheet; 'patch' writes it into both");
  }
}

void warn_of_shared_settings(const SlotSettings& settings, Findings& findings) {
  const Image& image = settings.target.image;
  const auto other = other_slot_in_use(settings.target.vbt.panels, settings.slot);
  if (!other) return;
  for (const SettingField& field : settings.fields) {
    const auto value = settings.held.value(field.setting);
    if (field.block != kGeneralFeaturesBlock || !value) continue;
    const std::uint32_t number = field.encode(*value).value_or(0);
    if (number == read_bits(image.bytes, field.bits)) continue;
    findings.warning("setting-shared", {image.file},
                     fmt::format("block 1 has one {} for all slots, so that becomes {} for the panel of {} too",
                                 key_of(field.setting), setting_text(field.setting, field.decode(number).value()),
                                 slot_name(*other)),
                     "leave the key out to keep block 1 as it is");
  }
}

}  // namespace dtdgen
