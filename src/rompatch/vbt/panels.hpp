// What a VBT says about the built-in panel: blocks 40, 41, 42 and 58, and the modes of blocks 20 and 51.
// Every offset here counts from the start of the file.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "edid/dtd.hpp"
#include "rompatch/vbt/generic_dtd.hpp"
#include "rompatch/vbt/vbt.hpp"

namespace dtdgen {

constexpr int kSlotCount = 16;
constexpr int kSlotByEdid = 255;  // in place of an active slot: the one whose PnP id matches the panel's EDID
constexpr std::uint8_t kPreferEdidBit = 0x40;

enum VbtBlockId {
  kGeneralFeaturesBlock = 1,
  kChildDevicesBlock = 2,
  kDriverFeaturesBlock = 12,
  kOemModesBlock = 20,
  kPanelOptionsBlock = 40,
  kPanelPointersBlock = 41,
  kPanelDataBlock = 42,
  kFixedModeBlock = 51,
  kGenericDtdBlock = 58,
};

struct Resolution {
  int width = 0;
  int height = 0;
  bool operator==(const Resolution&) const = default;
};

std::string name_of(Resolution resolution);  // "640x480"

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

constexpr std::uint8_t kSecondChannelBits = 0x3c;  // of the register: power for the second channel's clock and data

// "single" or "dual", or where the places differ, "auto (register: dual)".
std::string name_of(const SlotChannels& channels);

struct Slot {
  int index = 0;  // from 0; Intel's tools count from 1
  std::size_t resolution_offset = 0;
  Resolution resolution;
  std::size_t dtd_offset = 0;
  std::optional<DecodedDtd> dtd;
  SlotChannels channels;
  bool has_other_reference = false;  // spread spectrum is on, at the alternative frequency
  std::size_t generic_offset = 0;
  std::optional<GenericDtd> generic;  // where there is a block 58
};

// "slot 2 (Intel's panel 3)"
std::string slot_name(int index);

constexpr int kFirstOemModeNumber = 0x160;

struct OemMode {
  int index = 0;
  std::size_t offset = 0;
  std::size_t size = 0;
  std::uint8_t flags = 0;  // bit 0 VBIOS, bit 1 driver, bit 2 GOP; 0 in a free entry
  Resolution resolution;
  int refresh_hz = 0;
  std::optional<DecodedDtd> dtd;

  // Of three, for 8, 16 and 32 bits a pixel.
  [[nodiscard]] int first_vesa_number() const { return kFirstOemModeNumber + 3 * index; }
};

// Bay Trail's VBIOS keeps a slot and an EDID preference of its own in the panel's child device (block 2), and copies
// them over block 40's as it starts. Measured in the emulator; no driver reads them.
struct VbiosOptions {
  int slot_type = 0;
  std::size_t options_offset = 0;  // of the byte that holds kPreferEdidBit
};

struct VbtPanels {
  std::vector<Slot> slots;         // all 16, or none
  std::string fault;               // why there are none
  int slot_type = 0;               // the active slot, kSlotByEdid, or in a broken table anything
  std::size_t options_offset = 0;  // of the byte that holds kPreferEdidBit
  std::optional<VbiosOptions> vbios_options;
  bool prefers_edid = false;  // in either place
  bool is_edp = false;        // block 12 says that the built-in panel is not on LVDS
  std::optional<Resolution> forced_mode;
  std::vector<OemMode> oem_modes;
};

VbtPanels parse_vbt_panels(ByteView file, const Vbt& vbt);

// The slot that was asked for, else the active one. Refuses where the table names none.
const Slot& choose_slot(const VbtPanels& panels, std::optional<int> asked, const std::string& file);

}  // namespace dtdgen
