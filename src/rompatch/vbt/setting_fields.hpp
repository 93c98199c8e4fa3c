// Where a VBT keeps the panel settings, and how it codes them. A place is one row of the table in setting_fields.cpp,
// which reading, writing and comparing all use.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "rompatch/edit.hpp"
#include "rompatch/vbt/panels.hpp"

namespace dtdgen {

// How a setting's value becomes the number in a field. Either `values`, or value = (number - bias) x step / per.
struct SettingCoding {
  std::span<const std::int64_t> values = {};  // of each number from 0 on; negative where it means nothing
  std::int64_t step = 1;
  std::int64_t per = 1;
  std::int64_t bias = 0;
  std::int64_t multiple = 1;  // a number that is written is rounded up to a multiple of this
};

enum class FieldRole {
  read,  // the first of these that a table has is the setting's value
  copy,  // written too, where it can hold the value
};

struct SettingField {
  Setting setting;
  BitField bits;
  SettingCoding coding;
  FieldRole role;
  int block;

  // Rounds up. Empty for a value that the field cannot hold.
  [[nodiscard]] std::optional<std::uint32_t> encode(std::int64_t value) const;
  // Empty for a number that means nothing.
  [[nodiscard]] std::optional<std::int64_t> decode(std::uint32_t number) const;
  // "at most 819.1 ms", "18 or 24"
  [[nodiscard]] std::string limit_text() const;
};

// The fields that this table has for a panel on `link` in that slot.
std::vector<SettingField> setting_fields(ByteView file, const Vbt& vbt, const Slot& slot, PanelLink link);
Settings read_settings(ByteView file, const Vbt& vbt, const Slot& slot, PanelLink link);

// A slot's bits in the value that it lists for the register whose address ends in `address`; empty without that pair.
enum SlotRegister { kLvdsPort = 0x180, kPowerOn = 0x208, kPowerOff = 0x20c, kPowerCycle = 0x210, kFitter = 0x230 };
std::optional<BitField> register_bits(ByteView file, const Slot& slot, SlotRegister address, int first_bit, int count);

// Bits of a block, counted from the start of its data; empty where the block does not reach that far.
std::optional<BitField> block_bits(const Vbt& vbt, int block, std::size_t first_bit, int count);

// Block 40's "24 bits". A ROM that finds it set also sends the VESA mapping, whatever the register value says.
std::optional<BitField> vesa_24_bit(const Vbt& vbt, const Slot& slot);

constexpr int kDsiSlotCount = 6;

}  // namespace dtdgen
