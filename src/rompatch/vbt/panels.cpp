#include "rompatch/vbt/panels.hpp"

#include <fmt/core.h>

namespace dtdgen {
namespace {

constexpr std::size_t kPnpIdSize = 10;
constexpr std::size_t kPlainTableSize = 38;    // the resolution, four register pairs and the terminator
constexpr std::size_t kLeastTableSize = 14;    // with one pair
constexpr std::size_t kPointersPerSlot = 9;    // bytes: three of (u16 offset, u8 size)
constexpr int kFirstChannelBitsVersion = 135;  // no table between 134 and 142 has been seen
constexpr int kFirstGenericDtdVersion = 229;
constexpr std::size_t kLeastOemEntry = 8 + kDtdSize;

ByteView data_of(ByteView file, const VbtBlock* block) {
  return block == nullptr ? ByteView() : slice(file, block->offset, block->size);
}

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

// Block 40 has the two bits for each slot, which the ROM copies to block 1 as it starts; older tables only have those.
bool has_other_reference(ByteView file, const Vbt& vbt, std::size_t slot) {
  const ByteView options = data_of(file, vbt.block(kPanelOptionsBlock));
  if (holds(options, 8, 4)) return ((read_u16(options, 8) & read_u16(options, 10)) >> slot & 1) != 0;
  const ByteView features = data_of(file, vbt.block(kGeneralFeaturesBlock));
  return holds(features, 1, 1) && (features[1] & 6) == 6;
}

void read_vbios_options(ByteView file, const Vbt& vbt, VbtPanels& panels) {
  constexpr std::size_t kFirstChild = 5;
  constexpr std::uint16_t kPanelHandle = 8;  // Linux: DEVICE_HANDLE_LFP1
  constexpr std::size_t kOptionsAt = kFirstChild + 11;
  constexpr std::size_t kSlotAt = kFirstChild + 13;
  const VbtBlock* block = vbt.block(kChildDevicesBlock);
  const ByteView data = data_of(file, block);
  if (!vbt.platform.starts_with("VALLEYVIEW") || !holds(data, kSlotAt, 1) ||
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
  panels.prefers_edid = (options[2] & kPreferEdidBit) != 0;
  read_vbios_options(file, vbt, panels);
  for (std::size_t index = 0; index < kSlotCount; ++index) {
    const std::size_t at = data->offset + index * layout.stride;
    Slot slot{.index = static_cast<int>(index),
              .resolution_offset = at,
              .resolution = {read_u16(file, at), read_u16(file, at + 2)},
              .dtd_offset = at + layout.table_size,
              .dtd = decode_dtd(slice(file, at + layout.table_size, kDtdSize)),
              .channels = read_channels(file, vbt, at, index),
              .has_other_reference = has_other_reference(file, vbt, index)};
    if (generic != nullptr && 2 + (index + 1) * entry_size <= generic->size) {
      slot.generic_offset = generic->offset + 2 + index * entry_size;
      slot.generic = decode_generic_dtd(slice(file, slot.generic_offset, kGenericDtdSize));
    }
    panels.slots.push_back(slot);
  }
  return {};
}

std::vector<OemMode> read_oem_modes(ByteView file, const VbtBlock* block) {
  const ByteView data = data_of(file, block);
  std::vector<OemMode> modes;
  if (data.size() < 2 || data[1] < kLeastOemEntry) return modes;
  for (std::size_t at = 2; modes.size() < data[0] && holds(data, at, data[1]); at += data[1]) {
    modes.push_back({.index = static_cast<int>(modes.size()),
                     .offset = block->offset + at,
                     .size = data[1],
                     .flags = data[at],
                     .resolution = {read_u16(data, at + 2), read_u16(data, at + 4)},
                     .refresh_hz = data[at + 7],
                     .dtd = decode_dtd(data.subspan(at + 8))});
  }
  return modes;
}

}  // namespace

std::string name_of(Resolution resolution) {
  return fmt::format("{}x{}", resolution.width, resolution.height);
}

std::string name_of(const SlotChannels& channels) {
  const auto word = [](int count) { return count == 2 ? "dual" : count == 1 ? "single" : "auto"; };
  const int stated = channels.in_options.value_or(channels.in_register);
  if (channels.in_register == 0 || channels.in_register == stated) return word(stated);
  return fmt::format("{} (register: {})", word(stated), word(channels.in_register));
}

std::string slot_name(int index) {
  return fmt::format("slot {} (Intel's panel {})", index, index + 1);
}

VbtPanels parse_vbt_panels(ByteView file, const Vbt& vbt) {
  VbtPanels panels;
  panels.fault = vbt.fault.empty() ? read_slots(file, vbt, panels) : vbt.fault;
  panels.oem_modes = read_oem_modes(file, vbt.block(kOemModesBlock));
  // Linux: bdb_driver_features.lvds_config. Its value 3 came to mean eDP.
  const ByteView features = data_of(file, vbt.block(kDriverFeaturesBlock));
  panels.is_edp = holds(features, 7, 2) && (read_u16(features, 7) >> 11 & 3) == 3;
  if (const ByteView fixed = data_of(file, vbt.block(kFixedModeBlock)); holds(fixed, 0, 9) && fixed[0] != 0) {
    panels.forced_mode = {static_cast<int>(read_u32(fixed, 1)), static_cast<int>(read_u32(fixed, 5))};
  }
  return panels;
}

const Slot& choose_slot(const VbtPanels& panels, std::optional<int> asked, const std::string& file) {
  if (!asked && panels.slot_type >= kSlotCount) {
    refuse(
        "slot-unknown", {file},
        fmt::format("the VBT names no active slot: its slot type is {}, which {}", panels.slot_type,
                    panels.slot_type == kSlotByEdid ? "means the slot that matches the panel's EDID" : "is not valid"),
        "choose one with --slot, counted from 0; 'dtdgen inspect' lists them");
  }
  return panels.slots.at(static_cast<std::size_t>(asked.value_or(panels.slot_type)));
}

}  // namespace dtdgen
