#include "rompatch/resident/code.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace dtdgen {
namespace {

// Places in portrait_boot.asm. A later dtdgen finds and removes the code by the first two, so they never move.
constexpr std::size_t kSignatureAt = 13;
constexpr std::size_t kPostEntryAt = 42;  // "push cs", then the call of the stock POST
constexpr std::size_t kStockJumpPointerAt = 17;
constexpr std::size_t kModesAt = 19;
constexpr std::size_t kOemModesAt = 22;
constexpr std::size_t kWordsAt = 25;

constexpr std::uint8_t kNearJump = 0xe9;
constexpr std::size_t kSegmentSize = 0x10000;
constexpr int kVbeModes = 0x100;

// In their order from kWordsAt on.
auto words_of(auto& code) {
  auto& layout = code.layout;
  return std::array{&code.width,  &code.height, &layout.pitch,    &layout.banks,
                    &layout.left, &layout.top,  &layout.all_banks};
}

std::size_t branch_target(ByteView rom, std::size_t at) {
  return (at + 3 + read_u16(rom, at + 1)) % kSegmentSize;
}

}  // namespace

std::size_t ResidentCode::post_entry() const {
  return offset + kPostEntryAt;
}

std::optional<std::size_t> near_jump_target(ByteView rom, std::size_t at) {
  if (!holds(rom, at, 3) || rom[at] != kNearJump || branch_target(rom, at) >= rom.size()) return std::nullopt;
  return branch_target(rom, at);
}

Bytes near_distance(std::size_t at, std::size_t target) {
  return uint_bytes(2, static_cast<std::int64_t>((target + kSegmentSize - at - 3) % kSegmentSize));
}

Bytes encode_resident_code(const ResidentCode& code) {
  Bytes bytes = assembled_resident_code(code.is_small);
  const auto aim = [&](std::size_t at, std::size_t target) {
    std::ranges::copy(near_distance(code.offset + at, target), &bytes.at(at + 1));
  };
  aim(kPostEntryAt + 1, code.stock_post);
  aim(read_u16(bytes, kStockJumpPointerAt) - 1U, code.stock_int10);
  for (std::size_t i = 0; i < code.modes.size(); ++i) {
    write_uint(bytes, kModesAt + i, 1, code.modes.at(i) - kVbeModes);
    write_uint(bytes, kOemModesAt + i, 1, code.oem_modes.at(i) - kVbeModes);
  }
  std::size_t at = kWordsAt;
  for (const int* word : words_of(code)) write_uint(bytes, std::exchange(at, at + 2), 2, *word);
  return bytes;
}

std::optional<ResidentCode> find_resident_code(ByteView file, const OptionRom& rom) {
  if (!rom.is_x86() || rom.is_truncated()) return std::nullopt;
  const ByteView bytes = slice(file, rom.offset, rom.length);
  const std::size_t entry = near_jump_target(bytes, kPostJumpAt).value_or(0);
  if (entry < kPostEntryAt || !holds(bytes, entry, 4)) return std::nullopt;
  ResidentCode code{.offset = entry - kPostEntryAt};
  if (!has_signature(bytes, code.offset + kSignatureAt, "DTDG")) return std::nullopt;
  code.size = rom.length - 1 - code.offset;
  code.is_small = code.size <= assembled_resident_code(true).size();
  code.stock_post = branch_target(bytes, entry + 1);
  code.stock_int10 =
      near_jump_target(bytes, code.offset + read_u16(bytes, code.offset + kStockJumpPointerAt) - 1).value_or(0);
  for (std::size_t i = 0; i < code.modes.size(); ++i) {
    code.modes.at(i) = kVbeModes + bytes[code.offset + kModesAt + i];
    code.oem_modes.at(i) = kVbeModes + bytes[code.offset + kOemModesAt + i];
  }
  std::size_t at = code.offset + kWordsAt;
  for (int* word : words_of(code)) *word = read_u16(bytes, std::exchange(at, at + 2));
  return code;
}

std::vector<NamedValue> fields_of(const ResidentCode& code) {
  const auto numbers = [](const auto& modes) { return fmt::format("{:#x} {:#x} {:#x}", modes[0], modes[1], modes[2]); };
  return {{"code", fmt::format("{} bytes at {:#x}", code.size, code.offset)},
          {"stock entries", fmt::format("{:#x} {:#x}", code.stock_post, code.stock_int10)},
          {"modes", numbers(code.modes)},
          {"size", fmt::format("{}x{}", code.width, code.height)},
          {"on OEM modes", numbers(code.oem_modes)},
          {"line length", std::to_string(code.layout.pitch)},
          {"first bank", std::to_string(code.layout.banks)},
          {"display start", fmt::format("{}, {}", code.layout.left, code.layout.top)}};
}

}  // namespace dtdgen
