// A panel's settings against one slot of a VBT: what the slot will hold of them, and the edits that put them there.
#pragma once

#include <vector>

#include "rompatch/vbt/setting_fields.hpp"
#include "rompatch/vbt/target.hpp"

namespace dtdgen {

// The places of a slot that are read for a panel on one link.
struct SlotSettings {
  const VbtTarget& target;
  const Slot& slot;
  PanelLink link;
  std::vector<SettingField> fields;
  Settings before;  // what the image holds
  Settings held;    // the panel's, as those places hold them: rounded up, and without those that have no place

  // "eDP settings, slot 2 (Intel's panel 3)"
  [[nodiscard]] std::string title() const;
  // Of the slot as the image has it; empty where the table lacks the field.
  [[nodiscard]] std::optional<BitField> bits_of(const VbtField& field) const;
  [[nodiscard]] std::optional<std::uint32_t> number_in(const VbtField& field) const;
};

// Whether a video BIOS reads this VBT. Any other is for a GOP driver or the OS, wherever in its file it lies.
bool lies_in_video_bios(const VbtTarget& target);

// The slot as the image has it, with nothing of a panel's yet.
SlotSettings settings_of_slot(const VbtTarget& target, const Slot& slot, PanelLink link);

// For the link that the VBT drives. Where it names none, for the chip's usual one and for the panel's. Warns of each
// setting that has no place. One that is past its field stays as it is stated.
std::vector<SlotSettings> fit_settings(const VbtTarget& target, const Slot& slot, const Panel& panel,
                                       Findings& findings);

// All but the DSI commands. False after an error for a value that does not fit the table, its ROM or its link.
bool write_settings(const SlotSettings& settings, const Panel& panel, std::vector<Edit>& edits, Findings& findings);

// False after an error for a value with which the VBT's ROM would crash.
bool check_rom_limits(const SlotSettings& settings, const Panel& panel, Findings& findings);

// Of the settings that are written: those that nothing will read, or not as they are.
void warn_of_readers(const SlotSettings& settings, const Panel& panel, Findings& findings);

}  // namespace dtdgen
