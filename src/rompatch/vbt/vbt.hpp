// Intel's Video BIOS Table: its headers and its list of blocks (Linux, i915/display/intel_vbt_defs.h).
// Every offset here counts from the start of the file.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "support/bytes.hpp"

namespace dtdgen {

constexpr std::size_t kVbtChecksumAt = 26;  // in the VBT header
constexpr std::size_t kBdbSizeAt = 20;      // in the BDB header

struct VbtBlock {
  int id = 0;
  std::size_t offset = 0;  // of its data
  std::size_t size = 0;
  // The BDB's size ends one byte before this block does, as in half of all real tables. Linux then drops the block.
  bool is_cut_short = false;
};

struct Vbt {
  std::size_t offset = 0;
  std::size_t size = 0;
  std::string platform;  // "CALISTOGA"
  std::size_t bdb_offset = 0;
  std::size_t bdb_size = 0;
  int bdb_version = 0;
  std::uint8_t sum = 0;
  std::vector<VbtBlock> blocks;
  std::string fault;       // why nothing in it can be read, if so
  std::string list_fault;  // why the list of blocks ends early, if it does

  // The first of that id, which is the one that Linux takes; or null.
  [[nodiscard]] const VbtBlock* block(int id) const;
};

// Whether the "$VBT" at `offset` leads to a BDB, and so is more than a string in a program.
bool has_bdb(ByteView file, std::size_t offset);

Vbt parse_vbt(ByteView file, std::size_t offset);

}  // namespace dtdgen
