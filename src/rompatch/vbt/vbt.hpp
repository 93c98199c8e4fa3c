// Intel's Video BIOS Table: its headers and its list of blocks (Linux, i915/display/intel_vbt_defs.h).
// Every offset here counts from the start of the file.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "support/bytes.hpp"

namespace dtdgen {

// struct vbt_header: vbt_size, vbt_checksum, and the 16 bytes of aim_offset.
constexpr std::size_t kVbtSizeAt = 24;
constexpr std::size_t kVbtChecksumAt = 26;
constexpr std::size_t kAimOffsetsAt = 32;
constexpr std::size_t kAimOffsetsSize = 16;
// struct bdb_header: bdb_size.
constexpr std::size_t kBdbSizeAt = 20;
// A block starts with its id and a 16-bit size.
constexpr std::size_t kBlockHeaderSize = 3;

// struct bdb_mipi_sequence starts with its version. From version 3 on a 32-bit size follows, which stands for the block
// header's and leaves out these five bytes.
constexpr int kMipiSequenceBlock = 53;
constexpr int kFirstSizedSequenceVersion = 3;
constexpr std::size_t kSizedSequenceHeaderSize = 5;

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
