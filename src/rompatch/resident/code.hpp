// The code of portrait_boot.asm as it lies in a ROM: its parameters, and the jumps into and out of it.
#pragma once

#include <array>
#include <optional>

#include "rompatch/option_rom.hpp"
#include "rompatch/resident/assembled.hpp"
#include "rompatch/resident/layout.hpp"
#include "rompatch/resident/stored_logo.hpp"
#include "support/bytes.hpp"
#include "support/finding.hpp"
#include "timing/field.hpp"

namespace dtdgen {

// A stock ROM has a near jump at each of these.
constexpr std::size_t kPostJumpAt = 3;
constexpr std::size_t kInt10JumpAt = 0x14;

constexpr std::array<int, 3> kResidentDepths = {8, 16, 32};

// Offsets count from the start of the ROM.
struct ResidentCode {
  std::size_t offset = 0;
  std::size_t size = 0;  // with the logo
  ResidentBuild build = ResidentBuild::full;
  bool is_outdated = false;  // as dtdgen 0.2.0 wrote it
  std::size_t stock_post = 0;
  std::size_t stock_int10 = 0;
  std::array<int, kResidentDepths.size()> modes = {};
  std::array<int, kResidentDepths.size()> oem_modes = {};
  int width = 0;  // of the modes
  int height = 0;
  MemoryLayout layout;
  std::optional<StoredLogo> logo;  // in the splash build

  [[nodiscard]] VesaMode mode(std::size_t depth = 0) const {
    return {modes.at(depth), width, height, kResidentDepths.at(depth)};
  }
  [[nodiscard]] bool is_small() const { return build == ResidentBuild::small; }
};

// What the small build lacks, as the end of a sentence.
constexpr std::string_view kSmallBuildLimits =
    "leaves 4F00h and 4F06h to the stock ROM, and clears no border when a mode set keeps the memory";

// Without a logo.
std::size_t size_of(ResidentBuild build);

// Writes the code and its logo, which must reach to the ROM's last byte, and makes POST start there.
void write_resident_code(const ResidentCode& code, std::span<std::uint8_t> rom);

// Empty where the ROM's POST does not lead to such code.
std::optional<ResidentCode> find_resident_code(ByteView file, const OptionRom& rom);

// Warns of code that is outdated, and of a logo that is damaged.
void check_resident_code(ByteView file, const OptionRom& rom, const std::string& name, Findings& findings);

std::vector<NamedValue> fields_of(const ResidentCode& code);

// Where the near jump at `at` leads; empty where there is none.
std::optional<std::size_t> near_jump_target(ByteView rom, std::size_t at);
// The two bytes that make the jump or call at `at` lead to `target`.
Bytes near_distance(std::size_t at, std::size_t target);

}  // namespace dtdgen
