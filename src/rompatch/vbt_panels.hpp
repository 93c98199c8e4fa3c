// What a VBT says about the built-in panel: blocks 40, 41, 42 and 58, and the modes of blocks 20 and 51.
// Every offset here counts from the start of the file.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "edid/dtd.hpp"
#include "rompatch/generic_dtd.hpp"
#include "rompatch/vbt.hpp"

namespace dtdgen {

constexpr int kSlotCount = 16;
constexpr int kSlotByEdid = 255;  // in place of an active slot: the one whose PnP id matches the panel's EDID
constexpr std::uint8_t kPreferEdidBit = 0x40;

enum VbtBlockId {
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

struct Slot {
  int index = 0;  // from 0; Intel's tools count from 1
  std::size_t resolution_offset = 0;
  Resolution resolution;
  std::size_t dtd_offset = 0;
  std::optional<DecodedDtd> dtd;
  int lvds_channels = 1;
  std::size_t generic_offset = 0;
  std::optional<GenericDtd> generic;  // where there is a block 58
};

// "slot 2 (Intel's panel 3)"
std::string slot_name(int index);

struct OemMode {
  int index = 0;
  std::size_t offset = 0;
  std::size_t size = 0;
  std::uint8_t flags = 0;  // bit 0 VBIOS, bit 1 driver, bit 2 GOP; 0 in a free entry
  Resolution resolution;
  int refresh_hz = 0;
  std::optional<DecodedDtd> dtd;

  // Of three, for 8, 16 and 32 bits a pixel.
  [[nodiscard]] int first_vesa_number() const { return 0x160 + 3 * index; }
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
