#include "rompatch/vbt/panels.hpp"

#include <fmt/core.h>

#include "rompatch/chip.hpp"
#include "rompatch/vbt/child_devices.hpp"
#include "rompatch/vbt/setting_fields.hpp"

namespace dtdgen {
namespace {

constexpr std::size_t kPnpIdSize = 10;
constexpr std::size_t kPlainTableSize = 38;    // the resolution, four register pairs and the terminator
constexpr std::size_t kLeastTableSize = 14;    // with one pair
constexpr int kFirstChannelBitsVersion = 135;  // no table between 134 and 142 has been seen
constexpr int kFirstGenericDtdVersion = 229;
constexpr int kFirstDtdPolarityVersion = 142;
constexpr int kFirstLaneLimitVersion = 244;
constexpr int kFirstCompressionVersion = 198;
constexpr int kLastEdidSwitchVersion = 240;

// A slot is a table, a DTD and a PnP id. Block 41 points to each; its size for the table is mostly 6 short, so the
// table is taken to end where the DTD starts.
struct SlotLayout {
  std::size_t table_size = kPlainTableSize;
  std::size_t stride = kPlainTableSize + kDtdSize + kPnpIdSize;
};

// Takes the layout from block 41's pointers, or returns why they cannot be trusted.
std::string read_pointers(ByteView pointers, const Vbt& vbt, const VbtBlock& data, SlotLayout& layout) {
  using namespace lfp_data_ptr;
  if (!holds(pointers, bdb_lfp_data_ptrs::kPtr, kSlotCount * kSize) || pointers[bdb_lfp_data_ptrs::kNumEntries] != 3) {
    return "its block 41 does not hold three pointers for each of 16 slots";
  }
  const auto pointer = [&](std::size_t slot, std::size_t member) {
    return vbt.bdb_offset + read_u16(pointers, bdb_lfp_data_ptrs::kPtr + slot * kSize + member);
  };
  const std::size_t first_dtd = pointer(0, kDvoTiming);
  const std::size_t second_slot = pointer(1, kFpTiming);
  const bool is_ordered = first_dtd >= data.offset + kLeastTableSize && second_slot >= first_dtd + kDtdSize;
  if (is_ordered) layout = {first_dtd - data.offset, second_slot - data.offset};
  for (std::size_t slot = 0; slot < kSlotCount; ++slot) {
    const std::size_t start = data.offset + slot * layout.stride;
    if (!is_ordered || pointer(slot, kFpTiming) != start || pointer(slot, kDvoTiming) != start + layout.table_size) {
      return fmt::format("block 41's pointers for slot {} do not match block 42", slot);
    }
  }
  return {};
}

// Finds the layout and checks it as Linux does, or returns why it cannot be trusted.
std::string find_layout(ByteView file, const Vbt& vbt, const VbtBlock& data, SlotLayout& layout) {
  if (const ByteView pointers = data_of(file, vbt.block(kPanelPointersBlock)); !pointers.empty()) {
    if (std::string fault = read_pointers(pointers, vbt, data, layout); !fault.empty()) return fault;
  }
  if (data.size < kSlotCount * layout.stride) {
    return fmt::format("its block 42 has {} bytes, too few for 16 slots of {}", data.size, layout.stride);
  }
  for (std::size_t slot = 0; slot < kSlotCount; ++slot) {
    if (read_u16(file, data.offset + slot * layout.stride + layout.table_size - 2) != fp_timing::kTerminator) {
      return fmt::format("the register list of slot {} does not end where its DTD should start", slot);
    }
  }
  return {};
}

SlotChannels read_channels(ByteView file, const Vbt& vbt, std::size_t table_offset, std::size_t slot) {
  constexpr std::uint32_t kLvdsRegister = 0x61180;
  constexpr std::uint32_t kPchLvdsRegister = 0xe1180;
  constexpr std::uint8_t kSecondClockPowerUp = 0x30;  // Linux: LVDS_CLKB_POWER_UP
  SlotChannels channels;
  const std::uint32_t address = read_u32(file, table_offset + fp_timing::kLvdsReg);
  if (address == kLvdsRegister || address == kPchLvdsRegister) {
    channels.register_offset = table_offset + fp_timing::kLvdsRegVal;
    const bool is_dual = (read_u8(file, channels.register_offset) & kSecondClockPowerUp) == kSecondClockPowerUp;
    channels.in_register = is_dual ? 2 : 1;
  }
  const VbtBlock* options = vbt.block(kPanelOptionsBlock);
  if (options != nullptr && options->size >= bdb_lfp_options::kSscBits && vbt.bdb_version >= kFirstChannelBitsVersion) {
    const BitField bits = bit_field(options->offset + bdb_lfp_options::kLvdsPanelChannelBits, 2 * slot, 2);
    const auto count = static_cast<int>(read_bits(file, bits));
    channels.options_offset = bits.offset;
    channels.in_options = count == 3 ? 0 : count;  // 3 is reserved
  }
  return channels;
}

void read_panel_devices(ByteView file, const Vbt& vbt, ByteView options, VbtPanels& panels) {
  using namespace child_device_config;
  const std::vector<ChildDevice> children = read_child_devices(file, vbt);
  panels.lists_devices = !children.empty();
  for (const ChildDevice& child : children) {
    const auto link = child.panel_link();
    std::optional<PanelDevice>& device = child.is_second_panel ? panels.second : panels.first;
    if (!link || device) continue;
    device = {*link, options[child.is_second_panel ? bdb_lfp_options::kPanelType2 : bdb_lfp_options::kPanelType]};
    // A Sandy Bridge ROM drives eDP if block 12 says so, even where the child device says LVDS.
    if (link == PanelLink::lvds && lvds_config_says_edp(file, vbt)) device->link = PanelLink::edp;
    if (vbt.bdb_version >= kFirstLaneLimitVersion && child.bytes.size() > kFlags)
      device->most_lanes = (child.field(kFlags) >> kDpMaxLaneCountShift) + 1;
    device->max_link_rate_code = child.field(kDpMaxLinkRate) & kDpMaxLinkRateMask;
    device->is_compressed =
        vbt.bdb_version >= kFirstCompressionVersion && (child.field(kCompression) & kCompressionEnableBit) != 0;
  }
}

void read_vbios_options(ByteView file, const Vbt& vbt, VbtPanels& panels) {
  // Linux has these two bytes of the child device as reserved.
  constexpr std::size_t kOptionsAt = 11;
  constexpr std::size_t kSlotAt = 13;
  if (!quirks_of(vbt).has_slot_in_child_device) return;
  const std::vector<ChildDevice> children = read_child_devices(file, vbt);
  if (children.empty()) return;
  const ChildDevice& child = children.front();
  if (child.handle != kFirstPanelHandle || child.bytes.size() <= kSlotAt) return;
  panels.vbios_options = {child.field(kSlotAt), child.offset + kOptionsAt};
  if ((child.field(kOptionsAt) & kPreferEdidBit) != 0) panels.prefers_edid = true;
}

// Block 40, and what block 2 says of the built-in panels.
void read_options(ByteView file, const Vbt& vbt, VbtPanels& panels) {
  const VbtBlock* block = vbt.block(kPanelOptionsBlock);
  const ByteView options = data_of(file, block);
  panels.slot_type = options[bdb_lfp_options::kPanelType];
  panels.options_offset = block->offset + bdb_lfp_options::kLvdsEdid;
  panels.has_edid_switch = vbt.bdb_version <= kLastEdidSwitchVersion && !quirks_of(vbt).lacks_edid_switch;
  panels.prefers_edid = !panels.has_edid_switch || (options[bdb_lfp_options::kLvdsEdid] & kPreferEdidBit) != 0;
  read_panel_devices(file, vbt, options, panels);
  read_vbios_options(file, vbt, panels);
}

Slot read_block_42_slot(ByteView file, const Vbt& vbt, const SlotLayout& layout, std::size_t index) {
  constexpr int kHsyncPolarityBit = 20;  // Linux: LVDS_HSYNC_POLARITY, which LVDS_VSYNC_POLARITY follows
  const std::size_t at = vbt.block(kPanelDataBlock)->offset + index * layout.stride;
  Slot slot{.index = static_cast<int>(index),
            .resolution_offset = at,
            .resolution = {read_u16(file, at + fp_timing::kXRes), read_u16(file, at + fp_timing::kYRes)},
            .dtd_offset = at + layout.table_size,
            .dtd = decode_dtd(slice(file, at + layout.table_size, kDtdSize)),
            .channels = read_channels(file, vbt, at, index)};
  const auto bits = register_bits(file, slot, kLvdsPort, kHsyncPolarityBit, 2);
  if (bits && vbt.bdb_version < kFirstDtdPolarityVersion) slot.register_syncs = {*bits, read_bits(file, *bits)};
  return slot;
}

// Fills `panels`, or returns why the VBT has no usable slots.
std::string read_slots(ByteView file, const Vbt& vbt, VbtPanels& panels) {
  const VbtBlock* data = vbt.block(kPanelDataBlock);
  if (data == nullptr && !vbt.list_fault.empty())
    return "its blocks break off before any panel slots: " + vbt.list_fault;
  if (data == nullptr) return "it has no panel slots (block 42), as is usual on desktop chips";
  if (!holds(data_of(file, vbt.block(kPanelOptionsBlock)), bdb_lfp_options::kLvdsEdid, 1))
    return "it has panel slots, but no block 40 to choose among them";
  SlotLayout layout;
  if (std::string fault = find_layout(file, vbt, *data, layout); !fault.empty()) return fault;

  const VbtBlock* generic = vbt.bdb_version >= kFirstGenericDtdVersion ? vbt.block(kGenericDtdBlock) : nullptr;
  const ByteView entries = data_of(file, generic);
  const std::size_t entry_size =
      holds(entries, bdb_generic_dtd::kGdtdSize, 2) ? read_u16(entries, bdb_generic_dtd::kGdtdSize) : 0;
  if (generic != nullptr && entry_size < kGenericDtdSize) {
    return fmt::format("its block 58 has entries of {} bytes, where a timing needs {}", entry_size, kGenericDtdSize);
  }

  read_options(file, vbt, panels);
  const PanelLink usual = has_lvds_port(vbt) && !lvds_config_says_edp(file, vbt) ? PanelLink::lvds : PanelLink::edp;
  for (std::size_t index = 0; index < kSlotCount; ++index) {
    Slot slot = read_block_42_slot(file, vbt, layout, index);
    const std::size_t entry_at = bdb_generic_dtd::kDtd + index * entry_size;
    if (generic != nullptr && holds(entries, entry_at, entry_size)) {
      slot.generic_offset = generic->offset + entry_at;
      slot.generic = decode_generic_dtd(entries.subspan(entry_at, kGenericDtdSize));
    }
    slot.link = panels.link_of_slot(slot.index).value_or(usual);
    slot.settings = read_settings(file, vbt, slot, slot.link);
    panels.slots.push_back(slot);
  }
  return {};
}

std::optional<Resolution> read_forced_mode(ByteView file, const Vbt& vbt) {
  using namespace bdb_fixed_set_mode;
  const ByteView data = data_of(file, vbt.block(kFixedModeBlock));
  if (data.size() < kSize || data[bdb_fixed_set_mode::kEnable] == 0) return std::nullopt;
  return Resolution{static_cast<int>(read_u32(data, kXRes)), static_cast<int>(read_u32(data, kYRes))};
}

std::string channels_word(int count) {
  if (count == 0) return "auto";
  return count == 1 ? "single" : "dual";
}

}  // namespace

ByteView data_of(ByteView file, const VbtBlock* block) {
  return block == nullptr ? ByteView() : slice(file, block->offset, block->size);
}

std::string name_of(const SlotChannels& channels) {
  const int stated = channels.in_options.value_or(channels.in_register);
  if (channels.in_register == 0 || channels.in_register == stated) return channels_word(stated);
  return fmt::format("{} (register: {})", channels_word(stated), channels_word(channels.in_register));
}

std::uint32_t negative_syncs(const Timing& timing) {
  return (timing.horizontal.polarity == Polarity::negative ? 1U : 0U) |
         (timing.vertical.polarity == Polarity::negative ? 2U : 0U);
}

std::string name_of(const RegisterSyncs& syncs) {
  return fmt::format("{}h {}v", (syncs.negative & 1U) != 0 ? '-' : '+', (syncs.negative & 2U) != 0 ? '-' : '+');
}

int likely_channels(const Vbt& vbt, const SlotChannels& channels, const Timing& timing) {
  const AutomaticChannels automatic = quirks_of(vbt).automatic_channels;
  if (automatic == AutomaticChannels::never) return 1;
  if (channels.in_options != 0) return channels.stated() == 2 ? 2 : 1;
  const int width = timing.horizontal.active;
  if (automatic == AutomaticChannels::over_1280_wide) return width > 1280 ? 2 : 1;
  return width >= 1280 && timing.vertical.active > 800 ? 2 : 1;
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
  return "this chip's VBIOS takes its slot from the panel's child device, which here names " +
         slot_name(options.slot_type);
}

std::string slot_name(int index) {
  return fmt::format("slot {} (Intel's panel {})", index, index + 1);
}

VbtPanels parse_vbt_panels(ByteView file, const Vbt& vbt) {
  VbtPanels panels;
  panels.fault = vbt.fault.empty() ? read_slots(file, vbt, panels) : vbt.fault;
  panels.oem_modes = read_oem_modes(file, vbt.block(kOemModesBlock));
  panels.forced_mode = read_forced_mode(file, vbt);
  return panels;
}

const Slot& choose_slot(const VbtPanels& panels, std::optional<int> asked, const std::string& file) {
  if (!asked && panels.slot_type >= kSlotCount) {
    refuse("slot-unknown", {file}, "the VBT names no active slot: " + slot_choice_text(panels.slot_type),
           "choose one with --slot, counted from 0; 'dtdgen inspect -v' lists them");
  }
  return panels.slots.at(static_cast<std::size_t>(asked.value_or(panels.slot_type)));
}

}  // namespace dtdgen
