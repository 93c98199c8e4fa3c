// What a VBT says about the built-in panel: blocks 2, 40, 41, 42 and 58, and the modes of blocks 20 and 51.
// Every offset here counts from the start of the file.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "edid/dtd.hpp"
#include "rompatch/edit.hpp"
#include "rompatch/vbt/generic_dtd.hpp"
#include "rompatch/vbt/layout.hpp"
#include "rompatch/vbt/oem_mode.hpp"
#include "rompatch/vbt/resolution.hpp"
#include "rompatch/vbt/vbt.hpp"
#include "timing/setting_table.hpp"

namespace dtdgen {

constexpr int kSlotCount = 16;
constexpr int kSlotByEdid = 255;  // in place of an active slot: the one whose PnP id matches the panel's EDID
constexpr std::uint8_t kPreferEdidBit = bdb_lfp_options::kLvdsEdidBit;

enum VbtBlockId {
  kGeneralFeaturesBlock = 1,
  kChildDevicesBlock = 2,
  kDriverFeaturesBlock = 12,
  kOemModesBlock = 20,
  kEdpBlock = 27,
  kPanelOptionsBlock = 40,
  kPanelPointersBlock = 41,
  kPanelDataBlock = 42,
  kBacklightBlock = 43,
  kFixedModeBlock = 51,
  kDsiBlock = 52,
  kGenericDtdBlock = 58,
};

// A VBT says in two places how many LVDS channels a slot has. In the emulator, ROMs up to BDB 134 obey the value for
// the LVDS port's register, as Linux may too. From BDB 142 on they obey block 40, and where that says "automatic" they
// take two channels for a large panel.
struct SlotChannels {
  int in_register = 0;  // 1 or 2; 0 where the slot has no such value
  std::size_t register_offset = 0;
  std::optional<int> in_options;   // 1 or 2; 0 is "automatic". Empty where block 40 has no such bits
  std::size_t options_offset = 0;  // of the byte with this slot's two bits

  // The count that is stated, or 0.
  [[nodiscard]] int stated() const { return in_options.value_or(0) != 0 ? *in_options : in_register; }
};

// "single" or "dual", or where the places differ, "auto (register: dual)".
std::string name_of(const SlotChannels& channels);

// ROMs before BDB 142 take the sync polarities from the slot's value for the LVDS register, and not from its DTD.
struct RegisterSyncs {
  BitField bits;
  std::uint32_t negative = 0;  // bit 0 horizontal, bit 1 vertical
};

std::uint32_t negative_syncs(const Timing& timing);
std::string name_of(const RegisterSyncs& syncs);  // "-h +v"

// 1 or 2: what the slot's ROM will probably take for a panel of that size.
int likely_channels(const Vbt& vbt, const SlotChannels& channels, const Timing& timing);

struct Slot {
  int index = 0;  // from 0; Intel's tools count from 1
  std::size_t resolution_offset = 0;
  Resolution resolution;
  std::size_t dtd_offset = 0;
  std::optional<DecodedDtd> dtd;
  SlotChannels channels;
  std::optional<RegisterSyncs> register_syncs;
  PanelLink link = PanelLink::lvds;  // of its panel; where the table names none, the chip's usual one
  Settings settings;                 // for that link
  std::size_t generic_offset = 0;
  std::optional<GenericDtd> generic;  // where there is a block 58
};

// "slot 2 (Intel's panel 3)"
std::string slot_name(int index);

// Some VBIOSes keep a slot and an EDID preference of their own in the panel's child device (block 2), and copy them
// over block 40's as they start: see Quirks::has_slot_in_child_device. No driver reads them.
struct VbiosOptions {
  int slot_type = 0;
  std::size_t options_offset = 0;  // of the byte that holds kPreferEdidBit
};

// A built-in panel, as block 2 lists it.
struct PanelDevice {
  PanelLink link = PanelLink::lvds;
  int slot_type = 0;
  int most_lanes = 0;          // of eDP on this board; 0 where the table does not say
  int max_link_rate_code = 0;  // dp_max_link_rate of its child device; 0 where that has none
  bool is_compressed = false;  // by DSC (Display Stream Compression)
};

struct VbtPanels {
  std::vector<Slot> slots;         // all 16, or none
  std::string fault;               // why there are none
  int slot_type = 0;               // the active slot, kSlotByEdid, or in a broken table anything
  std::size_t options_offset = 0;  // of the byte that holds kPreferEdidBit
  std::optional<VbiosOptions> vbios_options;
  bool has_edid_switch = true;
  bool prefers_edid = false;   // the firmware does: the switch is set in either place, or there is no switch
  bool lists_devices = false;  // block 2 can be read, so a panel that is not there is known to be absent
  std::optional<PanelDevice> first;
  std::optional<PanelDevice> second;
  std::optional<Resolution> forced_mode;
  std::vector<OemMode> oem_modes;

  // The panel that would take that slot: the second where the slot is that one's alone, else the first. May be null.
  [[nodiscard]] const PanelDevice* device_of_slot(int slot) const;
  [[nodiscard]] std::optional<PanelLink> link_of_slot(int slot) const;
};

// A block's data; none for a block that is absent.
ByteView data_of(ByteView file, const VbtBlock* block);

VbtPanels parse_vbt_panels(ByteView file, const Vbt& vbt);

// For a slot type that is no slot: who chooses, and what Linux falls back on.
std::string slot_choice_text(int slot_type);
// For a VBIOS that has a slot of its own: which.
std::string slot_choice_text(const VbiosOptions& options);

// The slot that was asked for, else the active one. Refuses where the table names none.
const Slot& choose_slot(const VbtPanels& panels, std::optional<int> asked, const std::string& file);

}  // namespace dtdgen
