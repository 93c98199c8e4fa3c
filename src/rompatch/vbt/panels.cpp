#include "rompatch/vbt/panels.hpp"

#include <fmt/core.h>

#include "rompatch/chip.hpp"
#include "rompatch/vbt/setting_fields.hpp"
#include "timing/platform.hpp"

namespace dtdgen {
namespace {

constexpr std::size_t kPnpIdSize = 10;
constexpr std::size_t kPlainTableSize = 38;    // the resolution, four register pairs and the terminator
constexpr std::size_t kLeastTableSize = 14;    // with one pair
constexpr std::size_t kPointersPerSlot = 9;    // bytes: three of (u16 offset, u8 size)
constexpr int kFirstChannelBitsVersion = 135;  // no table between 134 and 142 has been seen
constexpr int kFirstGenericDtdVersion = 229;
constexpr int kFirstDtdPolarityVersion = 142;
constexpr int kFirstLaneLimitVersion = 244;
constexpr int kFirstSecondPanelVersion = 212;
constexpr int kLastEdidSwitchVersion = 240;
constexpr std::size_t kFirstChild = 5;     // in block 2, after the byte with the size of one
constexpr std::uint16_t kPanelHandle = 8;  // Linux: DEVICE_HANDLE_LFP1
constexpr std::uint16_t kSecondPanelHandle = 0x80;

// A slot is a table, a DTD and a PnP id. Block 41 points to each; its size for the table is mostly 6 short, so the
// table is taken to end where the DTD starts.
struct SlotLayout {
  std::size_t table_size = kPlainTableSize;
  std::size_t stride = kPlainTableSize + kDtdSize + kPnpIdSize;
};

// Finds the layout and checks it as Linux does, or returns why it cannot be trusted.
std::string find_layout(ByteView file, const Vbt& vbt, const VbtBlock& data, SlotLayout& layout) {
  if (const ByteView pointers = data_of(file, vbt.block(kPanelPointersBlock)); !pointers.empty()) {
    if (pointers.size() < 1 + kSlotCount * kPointersPerSlot || pointers[0] != 3) {
      return "its block 41 does not hold three pointers for each of 16 slots";
    }
    const auto pointer = [&](std::size_t slot, std::size_t which) {
      return vbt.bdb_offset + read_u16(pointers, 1 + slot * kPointersPerSlot + 3 * which);
    };
    const bool is_ordered = pointer(0, 1) >= data.offset + kLeastTableSize && pointer(1, 0) >= pointer(0, 1) + kDtdSize;
    if (is_ordered) layout = {pointer(0, 1) - data.offset, pointer(1, 0) - data.offset};
    for (std::size_t slot = 0; slot < kSlotCount; ++slot) {
      const std::size_t start = data.offset + slot * layout.stride;
      if (!is_ordered || pointer(slot, 0) != start || pointer(slot, 1) != start + layout.table_size) {
        return fmt::format("block 41's pointers for slot {} do not match block 42", slot);
      }
    }
  }
  if (data.size < kSlotCount * layout.stride) {
    return fmt::format("its block 42 has {} bytes, too few for 16 slots of {}", data.size, layout.stride);
  }
  for (std::size_t slot = 0; slot < kSlotCount; ++slot) {
    if (read_u16(file, data.offset + slot * layout.stride + layout.table_size - 2) != 0xffff) {
      return fmt::format("the register list of slot {} does not end where its DTD should start", slot);
    }
  }
  return {};
}

SlotChannels read_channels(ByteView file, const Vbt& vbt, std::size_t table_offset, std::size_t slot) {
  SlotChannels channels;
  // The slot's first register pair is the LVDS port's: 61180h, or E1180h from Ironlake on.
  if ((read_u32(file, table_offset + 4) & ~0x80000U) == 0x61180) {
    channels.register_offset = table_offset + 8;
    channels.in_register = (read_u8(file, channels.register_offset) & 0x30) == 0x30 ? 2 : 1;
  }
  if (const VbtBlock* options = vbt.block(kPanelOptionsBlock);
      options != nullptr && options->size >= 8 && vbt.bdb_version >= kFirstChannelBitsVersion) {
    channels.options_offset = options->offset + 4 + slot / 4;
    channels.in_options = (read_u8(file, channels.options_offset) >> (2 * (slot % 4)) & 3) % 3;
  }
  return channels;
}

// Linux, intel_vbt_defs.h: the DEVICE_TYPE bits. Empty for a device that is no built-in panel.
std::optional<PanelLink> link_of_type(unsigned type) {
  constexpr unsigned kInternal = 0x1000;
  if ((type & ~kInternal) == 0x22) return PanelLink::lvds;
  if ((type & kInternal) == 0) return std::nullopt;
  if ((type & 0x400) != 0) return PanelLink::dsi;
  if ((type & 0x04) != 0) return PanelLink::edp;
  return (type & 0x20) != 0 ? std::optional(PanelLink::lvds) : std::nullopt;
}

// Linux: bdb_driver_features.lvds_config. Its value 3 came to mean eDP. Later tables leave it stale.
bool features_say_edp(ByteView file, const Vbt& vbt) {
  const ByteView features = data_of(file, vbt.block(kDriverFeaturesBlock));
  return vbt.block(kEdpBlock) != nullptr && holds(features, 7, 2) && (read_u16(features, 7) >> 11 & 3) == 3;
}

// Block 2's child devices. As for Linux, the type makes a panel: Pineview's tables give theirs no handle.
void read_devices(ByteView file, const Vbt& vbt, ByteView options, VbtPanels& panels) {
  const ByteView data = data_of(file, vbt.block(kChildDevicesBlock));
  const std::size_t size = data.size() > kFirstChild ? data[kFirstChild - 1] : 0;
  if (size < 4) return;
  for (std::size_t at = kFirstChild; holds(data, at, size); at += size) {
    panels.lists_devices = true;
    const auto link = link_of_type(read_u16(data, at + 2));
    if (!link) continue;
    const bool is_second = read_u16(data, at) == kSecondPanelHandle && vbt.bdb_version >= kFirstSecondPanelVersion;
    PanelDevice device{*link, options[is_second ? 1 : 0]};
    // A Sandy Bridge ROM drives eDP by block 12, though its device still says LVDS.
    if (link == PanelLink::lvds && features_say_edp(file, vbt)) device.link = PanelLink::edp;
    if (vbt.bdb_version >= kFirstLaneLimitVersion && size > 23) device.most_lanes = (data[at + 23] >> 6) + 1;
    std::optional<PanelDevice>& known = is_second ? panels.second : panels.first;
    if (!known) known = device;
  }
}

void read_vbios_options(ByteView file, const Vbt& vbt, VbtPanels& panels) {
  constexpr std::size_t kOptionsAt = kFirstChild + 11;
  constexpr std::size_t kSlotAt = kFirstChild + 13;
  const VbtBlock* block = vbt.block(kChildDevicesBlock);
  const ByteView data = data_of(file, block);
  if (!quirks_of(vbt).has_slot_in_child_device || !holds(data, kSlotAt, 1) ||
      read_u16(data, kFirstChild) != kPanelHandle)
    return;
  panels.vbios_options = {data[kSlotAt], block->offset + kOptionsAt};
  panels.prefers_edid = panels.prefers_edid || (data[kOptionsAt] & kPreferEdidBit) != 0;
}

std::string read_slots(ByteView file, const Vbt& vbt, VbtPanels& panels) {
  const VbtBlock* data = vbt.block(kPanelDataBlock);
  const ByteView options = data_of(file, vbt.block(kPanelOptionsBlock));
  if (data == nullptr && !vbt.list_fault.empty())
    return "its blocks break off before any panel slots: " + vbt.list_fault;
  if (data == nullptr) return "it has no panel slots (block 42), as is usual on desktop chips";
  if (options.size() < 3) return "it has panel slots, but no block 40 to choose among them";
  SlotLayout layout;
  if (std::string fault = find_layout(file, vbt, *data, layout); !fault.empty()) return fault;

  const VbtBlock* generic = vbt.bdb_version >= kFirstGenericDtdVersion ? vbt.block(kGenericDtdBlock) : nullptr;
  const std::size_t entry_size = generic != nullptr && generic->size >= 2 ? read_u16(file, generic->offset) : 0;
  if (generic != nullptr && entry_size < kGenericDtdSize) {
    return fmt::format("its block 58 has entries of {} bytes, where a timing needs {}", entry_size, kGenericDtdSize);
  }

  panels.slot_type = options[0];
  panels.options_offset = vbt.block(kPanelOptionsBlock)->offset + 2;
  // Intel's description of Tiger Lake's table has no such switch, whatever the version.
  panels.has_edid_switch = vbt.bdb_version <= kLastEdidSwitchVersion && !vbt.platform.starts_with("TIGERLAKE");
  panels.prefers_edid = !panels.has_edid_switch || (options[2] & kPreferEdidBit) != 0;
  read_devices(file, vbt, options, panels);
  read_vbios_options(file, vbt, panels);
  const PanelLink usual = has_lvds_port(vbt) && !features_say_edp(file, vbt) ? PanelLink::lvds : PanelLink::edp;
  for (std::size_t index = 0; index < kSlotCount; ++index) {
    const std::size_t at = data->offset + index * layout.stride;
    Slot slot{.index = static_cast<int>(index),
              .resolution_offset = at,
              .resolution = {read_u16(file, at), read_u16(file, at + 2)},
              .dtd_offset = at + layout.table_size,
              .dtd = decode_dtd(slice(file, at + layout.table_size, kDtdSize)),
              .channels = read_channels(file, vbt, at, index)};
    if (generic != nullptr && 2 + (index + 1) * entry_size <= generic->size) {
      slot.generic_offset = generic->offset + 2 + index * entry_size;
      slot.generic = decode_generic_dtd(slice(file, slot.generic_offset, kGenericDtdSize));
    }
    if (const auto bits = register_bits(file, slot, kLvdsPort, 20, 2);
        bits && vbt.bdb_version < kFirstDtdPolarityVersion)
      slot.register_syncs = {*bits, read_bits(file, *bits)};
    slot.link = panels.link_of_slot(slot.index).value_or(usual);
    slot.settings = read_settings(file, vbt, slot, slot.link);
    panels.slots.push_back(slot);
  }
  return {};
}

}  // namespace

ByteView data_of(ByteView file, const VbtBlock* block) {
  return block == nullptr ? ByteView() : slice(file, block->offset, block->size);
}

std::string name_of(const SlotChannels& channels) {
  const auto word = [](int count) { return count == 2 ? "dual" : count == 1 ? "single" : "auto"; };
  const int stated = channels.in_options.value_or(channels.in_register);
  if (channels.in_register == 0 || channels.in_register == stated) return word(stated);
  return fmt::format("{} (register: {})", word(stated), word(channels.in_register));
}

std::uint32_t negative_syncs(const Timing& timing) {
  return (timing.horizontal.polarity == Polarity::negative ? 1U : 0U) |
         (timing.vertical.polarity == Polarity::negative ? 2U : 0U);
}

std::string name_of(const RegisterSyncs& syncs) {
  return fmt::format("{}h {}v", (syncs.negative & 1U) != 0 ? '-' : '+', (syncs.negative & 2U) != 0 ? '-' : '+');
}

int likely_channels(const Vbt& vbt, const SlotChannels& channels, const Timing& timing) {
  if (channels.in_options != 0) return channels.stated() == 2 ? 2 : 1;
  const int width = timing.horizontal.active;
  if (quirks_of(vbt).automatic_channels == AutomaticChannels::over_1280_wide) return width > 1280 ? 2 : 1;
  return width >= 1280 && timing.vertical.active > 800 ? 2 : 1;
}

bool has_lvds_port(const Vbt& vbt) {
  constexpr int kLastLvdsVersion = 174;  // the latest that has been seen for Ivy Bridge
  const Chip* chip = chip_of(vbt);
  const Platform* platform = chip != nullptr ? find_platform(chip->platform) : nullptr;
  return platform != nullptr ? platform->is_lvds : vbt.bdb_version <= kLastLvdsVersion;
}

const PanelDevice* VbtPanels::device_of_slot(int slot) const {
  if (second && second->slot_type == slot && (!first || first->slot_type != slot)) return &*second;
  return first ? &*first : nullptr;
}

std::optional<PanelLink> VbtPanels::link_of_slot(int slot) const {
  const PanelDevice* device = device_of_slot(slot);
  return device != nullptr ? std::optional(device->link) : std::nullopt;
}

std::string slot_choice_text(int slot_type) {
  if (slot_type != kSlotByEdid)
    return fmt::format("its slot type of {} is not valid, so Linux takes slot 0", slot_type);
  return "its slot type of 255 means the slot that matches the panel's EDID; without an EDID or a match, Linux takes "
         "slot 0";
}

std::string slot_choice_text(const VbiosOptions& options) {
  return "a Bay Trail VBIOS takes its slot from the panel's child device, which here names " +
         slot_name(options.slot_type);
}

std::string slot_name(int index) {
  return fmt::format("slot {} (Intel's panel {})", index, index + 1);
}

VbtPanels parse_vbt_panels(ByteView file, const Vbt& vbt) {
  VbtPanels panels;
  panels.fault = vbt.fault.empty() ? read_slots(file, vbt, panels) : vbt.fault;
  panels.oem_modes = read_oem_modes(file, vbt.block(kOemModesBlock));
  if (const ByteView fixed = data_of(file, vbt.block(kFixedModeBlock));
      holds(fixed, 0, kFixedModeSize) && fixed[0] != 0) {
    panels.forced_mode = {static_cast<int>(read_u32(fixed, 1)), static_cast<int>(read_u32(fixed, 5))};
  }
  return panels;
}

const Slot& choose_slot(const VbtPanels& panels, std::optional<int> asked, const std::string& file) {
  if (!asked && panels.slot_type >= kSlotCount) {
    refuse("slot-unknown", {file}, "the VBT names no active slot: " + slot_choice_text(panels.slot_type),
           "choose one with --slot, counted from 0; 'dtdgen inspect' lists them");
  }
  return panels.slots.at(static_cast<std::size_t>(asked.value_or(panels.slot_type)));
}

}  // namespace dtdgen
