// Where a VBT keeps the panel settings, and how it codes them. A place is one row of the table in setting_fields.cpp,
// which reading, writing and comparing all use.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "rompatch/edit.hpp"
#include "rompatch/vbt/setting_layout.hpp"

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
  flag,  // like `read`, but one bit for a setting of more values; it is cleared for those that it cannot state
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

// Where a slot has that field; empty where this table lacks it.
std::optional<BitField> locate(ByteView file, const Vbt& vbt, const Slot& slot, const VbtField& field);
std::optional<std::uint32_t> read_field(ByteView file, const Vbt& vbt, const Slot& slot, const VbtField& field);

// A slot's bits in the value that it lists for that register; empty where it lists none.
std::optional<BitField> register_bits(ByteView file, const Slot& slot, SlotRegister address, int first_bit, int count);

}  // namespace dtdgen
