// The code of portrait_boot.asm as it lies in a ROM: its parameters, and the jumps into and out of it.
#pragma once

#include <array>
#include <optional>

#include "rompatch/option_rom.hpp"
#include "rompatch/resident/layout.hpp"
#include "support/bytes.hpp"
#include "timing/field.hpp"

namespace dtdgen {

// A stock ROM has a near jump at each of these.
constexpr std::size_t kPostJumpAt = 3;
constexpr std::size_t kInt10JumpAt = 0x14;

constexpr std::array<int, 3> kResidentDepths = {8, 16, 32};

// Offsets count from the start of the ROM.
struct ResidentCode {
  std::size_t offset = 0;
  std::size_t size = 0;
  bool is_small = false;
  std::size_t stock_post = 0;
  std::size_t stock_int10 = 0;
  std::array<int, kResidentDepths.size()> modes = {};
  std::array<int, kResidentDepths.size()> oem_modes = {};
  int width = 0;  // of the modes
  int height = 0;
  MemoryLayout layout;

  [[nodiscard]] VesaMode mode(std::size_t depth = 0) const {
    return {modes.at(depth), width, height, kResidentDepths.at(depth)};
  }
  [[nodiscard]] std::size_t post_entry() const;
};

// What the small build lacks, as the end of a sentence.
constexpr std::string_view kSmallBuildLimits =
    "leaves 4F00h, 4F06h and 4F07h to the stock ROM, and clears no border when a mode set keeps the memory";

// Without its parameters. The build makes this function.
Bytes assembled_resident_code(bool is_small);

Bytes encode_resident_code(const ResidentCode& code);

// Empty where the ROM's POST does not lead to such code.
std::optional<ResidentCode> find_resident_code(ByteView file, const OptionRom& rom);

std::vector<NamedValue> fields_of(const ResidentCode& code);

// Where the near jump at `at` leads; empty where there is none.
std::optional<std::size_t> near_jump_target(ByteView rom, std::size_t at);
// The two bytes that make the jump or call at `at` lead to `target`.
Bytes near_distance(std::size_t at, std::size_t target);

}  // namespace dtdgen
