// The configuration block of a Chips & Technologies 69000 video BIOS, with its 16 panels. No description of it is
// public: it was measured on the ROMs that docs/chips-69000.md names. Offsets count from the start of the file.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "rompatch/chips/clock.hpp"
#include "rompatch/chips/registers.hpp"
#include "rompatch/option_rom.hpp"

namespace dtdgen {

// From the start of the block.
constexpr std::size_t kChipsChecksumAt = 0x23;
constexpr std::size_t kChipsDisplayAt = 0x183;      // bits 7:5
constexpr std::size_t kChipsSlotAt = 0x197;         // the low nibble, or with bit 7 the straps
constexpr std::size_t kChipsDisplayHookAt = 0x1c2;  // 1 asks INT 15h 5F35h
constexpr std::size_t kChipsSlotHookAt = 0x1c5;     // 1 asks INT 15h 5F40h
constexpr std::uint8_t kChipsDisplayBits = 0xe0;
constexpr std::uint8_t kChipsPanelAlone = 0x20;

// From the start of a slot's entry, in MHz: the dot clocks of the panel alone at three depths, and with the CRT.
constexpr std::array<std::size_t, 4> kChipsDotClocksAt = {1, 2, 3, 11};
constexpr std::array<std::size_t, 6> kChipsMemoryClocksAt = {4, 5, 6, 12, 13, 14};

using RegisterPlaces = std::map<std::uint8_t, std::size_t>;  // by FR index: where a list has its value

// A slot has a timing for the panel alone, and one for the panel beside a CRT.
struct ChipsTiming {
  RegisterPlaces places;  // with those of the slot's common list
  FrRegisters registers{};
  Timing timing;  // its clock is 0 where the table has none for the entry's byte
};

struct ChipsSlot {
  int index = 0;
  std::size_t offset = 0;
  ChipsTiming alone;
  ChipsTiming with_crt;
};

struct ChipsTable {
  std::size_t offset = 0;
  std::size_t size = 0;
  std::uint8_t sum = 0;
  std::string fault;  // why there are no slots, if so
  std::vector<ChipsSlot> slots;
  ClockTable clocks;
  std::optional<int> own_slot;  // empty where the straps choose
  bool asks_bios_for_slot = false;
  std::uint8_t display = 0;
  bool asks_bios_for_display = false;

  // Empty where the board, and not the ROM, has the choice.
  [[nodiscard]] std::optional<int> active_slot() const { return asks_bios_for_slot ? std::nullopt : own_slot; }
  [[nodiscard]] bool may_boot_without_panel() const { return display != 0x20 && display != 0x40 && display != 0xc0; }
};

// Empty for a ROM without the block.
std::optional<ChipsTable> find_chips_table(ByteView file, const OptionRom& rom);

// "slot 5", "the straps", "the system BIOS (INT 15h 5F40h), else slot 0"
std::string slot_choice_text(const ChipsTable& table);
// "the CRT alone"
std::string display_text(const ChipsTable& table);

}  // namespace dtdgen
