#include "rompatch/chips/table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "rompatch/chip.hpp"

namespace dtdgen {
namespace {

constexpr std::size_t kChipsSlots = 16;
constexpr std::size_t kSignatureWithin = 0x200;
constexpr std::size_t kBlockLengthAt = 0x21;
constexpr std::size_t kEntryHeaderSize = 28;
constexpr std::size_t kCommonListAt = 19;  // in an entry: a pointer and a count of pairs; the other two lists follow

// The block starts with the maker's name, each byte doubled.
std::string block_signature() {
  std::string text = "Chips and Technologies, Inc.";
  for (char& letter : text) letter = static_cast<char>(letter * 2);
  return text;
}

// No field leads to the 16 pointers. They are the one place whose first word points just past them, and whose words
// all point into the block.
std::vector<std::size_t> find_entries(ByteView rom, std::size_t start, std::size_t end) {
  std::vector<std::size_t> found;
  for (std::size_t at = start; at + 2 * kChipsSlots + kEntryHeaderSize <= end; ++at) {
    if (read_u16(rom, at) != at + 2 * kChipsSlots) continue;
    std::vector<std::size_t> entries(kChipsSlots);
    for (std::size_t i = 0; i < kChipsSlots; ++i) entries[i] = read_u16(rom, at + 2 * i);
    const auto [least, most] = std::ranges::minmax(entries);
    if (least < entries[0] || most + kEntryHeaderSize > end) continue;
    if (!found.empty()) return {};
    found = entries;
  }
  return found;
}

// Returns what is wrong with the list, if anything.
std::string read_list(ByteView file, const ChipsTable& table, std::size_t rom_at, std::size_t pointer_at,
                      ChipsTiming& timing) {
  const std::size_t first = rom_at + read_u16(file, pointer_at);
  const std::size_t end = first + 2U * read_u8(file, pointer_at + 2);
  if (first < table.offset || end > table.offset + table.size) return "has a list of registers outside the block";
  for (std::size_t at = first; at < end; at += 2) {
    if (file[at] == 0) continue;  // padding
    if (!timing.places.emplace(file[at], at + 1).second) return fmt::format("sets FR{:02X} twice", file[at]);
    timing.registers[file[at]] = file[at + 1];
  }
  return {};
}

std::string read_chips_timing(ByteView file, const ChipsTable& table, std::size_t rom_at, std::size_t entry,
                              bool with_crt, ChipsTiming& timing) {
  for (const std::size_t list : {0U, with_crt ? 2U : 1U}) {
    if (std::string fault = read_list(file, table, rom_at, entry + kCommonListAt + 3 * list, timing); !fault.empty())
      return fault;
  }
  for (const int index :
       {0x08, 0x10, 0x20, 0x21, 0x22, 0x23, 0x24, 0x25, 0x26, 0x27, 0x30, 0x31, 0x32, 0x33, 0x34, 0x35, 0x36, 0x37}) {
    if (!timing.places.contains(static_cast<std::uint8_t>(index))) return fmt::format("does not set FR{:02X}", index);
  }
  const int mhz = file[entry + (with_crt ? kChipsDotClocksAt.back() : kChipsDotClocksAt.front())];
  timing.timing = timing_of(timing.registers, table.clocks.khz_of(file, mhz));
  return {};
}

// Fills `table`, and returns what stopped that.
std::string read_chips_block(ByteView file, const OptionRom& rom, ChipsTable& table) {
  const ByteView bytes = slice(file, rom.offset, rom.present);
  const std::size_t start = table.offset - rom.offset;
  table.size = holds(bytes, start + kBlockLengthAt, 2) ? read_u16(bytes, start + kBlockLengthAt) : 0;
  if (const Chip* chip = chip_of(rom); chip == nullptr || chip->register_set != chips) {
    return fmt::format(
        "it is for another Chips controller than the 69000 ({}), such as the 65545, 65548 or 65550, whose tables have "
        "another format",
        device_name(rom));
  }
  if (table.size <= kChipsSlotHookAt || !holds(bytes, start, table.size))
    return fmt::format("its block claims {} bytes", table.size);
  table.sum = byte_sum(bytes.subspan(start, table.size));
  const auto clocks = find_clock_table(file, rom.offset, rom.present);
  if (!clocks) return "its table of clocks was not found";
  table.clocks = *clocks;
  std::vector<ChipsSlot> slots;
  for (const std::size_t entry : find_entries(bytes, start + kChipsSlotHookAt + 1, start + table.size)) {
    ChipsSlot& slot = slots.emplace_back(ChipsSlot{static_cast<int>(slots.size()), rom.offset + entry});
    for (ChipsTiming* timing : {&slot.alone, &slot.with_crt}) {
      const std::string fault =
          read_chips_timing(file, table, rom.offset, slot.offset, timing == &slot.with_crt, *timing);
      if (!fault.empty()) return fmt::format("slot {} {}", slot.index, fault);
    }
  }
  if (slots.empty()) return "its pointers to 16 panels were not found";
  table.slots = std::move(slots);
  if (const std::uint8_t slot = bytes[start + kChipsSlotAt]; slot < 0x80) table.own_slot = slot & 0x0f;
  table.asks_bios_for_slot = bytes[start + kChipsSlotHookAt] == 1;
  table.display = bytes[start + kChipsDisplayAt] & kChipsDisplayBits;
  table.asks_bios_for_display = bytes[start + kChipsDisplayHookAt] == 1;
  return {};
}

}  // namespace

std::optional<ChipsTable> find_chips_table(ByteView file, const OptionRom& rom) {
  const std::size_t at =
      as_text(slice(file, rom.offset, std::min(rom.present, kSignatureWithin))).find(block_signature());
  if (at == std::string_view::npos) return std::nullopt;
  ChipsTable table{.offset = rom.offset + at};
  table.fault = read_chips_block(file, rom, table);
  return table;
}

std::string slot_choice_text(const ChipsTable& table) {
  const std::string own = table.own_slot ? fmt::format("slot {}", *table.own_slot) : "the one that the straps name";
  return table.asks_bios_for_slot ? "the one that the system BIOS names (INT 15h 5F40h), else " + own : own;
}

std::string display_text(const ChipsTable& table) {
  const std::map<int, std::string> names = {{0x00, "the CRT alone"},
                                            {0x20, "the panel"},
                                            {0x40, "the panel and the CRT"},
                                            {0x80, "the CRT alone if one is sensed, else the panel"},
                                            {0xc0, "the panel, and the CRT if one is sensed"}};
  const std::string own =
      names.contains(table.display) ? names.at(table.display) : fmt::format("display {:#04x}", table.display);
  return table.asks_bios_for_display ? "what the system BIOS names (INT 15h 5F35h), else " + own : own;
}

}  // namespace dtdgen
