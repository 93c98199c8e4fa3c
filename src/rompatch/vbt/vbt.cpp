#include "rompatch/vbt/vbt.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr std::size_t kVbtHeaderSize = 32;  // up to the last field that is read
constexpr std::size_t kPlatformNameAt = 4;  // vbt_header.signature, after "$VBT"
constexpr std::size_t kPlatformNameSize = 16;
constexpr std::size_t kBdbOffsetAt = 28;
constexpr std::size_t kBdbVersionAt = 16;
constexpr std::size_t kBdbHeaderSizeAt = 18;
constexpr std::size_t kBdbHeaderSize = 22;

void list_blocks(ByteView file, std::size_t at, Vbt& vbt) {
  const std::size_t bdb_end = vbt.bdb_offset + vbt.bdb_size;
  const std::size_t vbt_end = vbt.offset + vbt.size;
  while (at + kBlockHeaderSize < bdb_end) {
    VbtBlock block{read_u8(file, at), at + kBlockHeaderSize, read_u16(file, at + 1)};
    const bool has_own_size = block.id == kMipiSequenceBlock && block.offset + kSizedSequenceHeaderSize <= bdb_end &&
                              read_u8(file, block.offset) >= kFirstSizedSequenceVersion;
    if (has_own_size) block.size = kSizedSequenceHeaderSize + read_u32(file, block.offset + 1);
    at = block.offset + block.size;
    if (at > std::min(bdb_end + 1, vbt_end)) {
      vbt.list_fault = fmt::format("block {} at {:#x} claims {} bytes, but only {} are left", block.id,
                                   block.offset - kBlockHeaderSize, block.size, bdb_end - block.offset);
      return;
    }
    // Linux does not count the five bytes before such a size, so it does not miss the last one.
    block.is_cut_short = at > bdb_end && !has_own_size;
    vbt.blocks.push_back(block);
  }
}

// Fills `vbt`, and returns what stopped that.
std::string read_headers(ByteView file, Vbt& vbt) {
  const std::size_t present = file.size() - vbt.offset;
  if (present < kVbtHeaderSize) return fmt::format("it is truncated: the file ends {} bytes into its header", present);
  const std::string_view name = as_text(slice(file, vbt.offset + kPlatformNameAt, kPlatformNameSize));
  vbt.platform = printable(trim(name.substr(0, name.find('\0'))));
  vbt.size = read_u16(file, vbt.offset + kVbtSizeAt);
  if (vbt.size > present) {
    return fmt::format("it is truncated: its header says {} bytes, but the file holds only {} of them", vbt.size,
                       present);
  }
  const ByteView table = slice(file, vbt.offset, vbt.size);
  const std::size_t bdb = read_u32(file, vbt.offset + kBdbOffsetAt);
  if (bdb < kVbtHeaderSize || !has_bdb(file, vbt.offset) || !holds(table, bdb, kBdbHeaderSize)) {
    return fmt::format("there is no BIOS_DATA_BLOCK at its offset {:#x}, where its header points", bdb);
  }
  vbt.sum = byte_sum(table);
  vbt.bdb_offset = vbt.offset + bdb;
  vbt.bdb_version = read_u16(table, bdb + kBdbVersionAt);
  vbt.bdb_size = read_u16(table, bdb + kBdbSizeAt);
  const std::size_t header_size = read_u16(table, bdb + kBdbHeaderSizeAt);
  if (!holds(table, bdb, vbt.bdb_size) || header_size < kBdbHeaderSize) {
    return fmt::format("its BDB claims a header of {} bytes and a size of {}, where there is room for {}", header_size,
                       vbt.bdb_size, vbt.size - bdb);
  }
  list_blocks(file, vbt.bdb_offset + header_size, vbt);
  return {};
}

}  // namespace

const VbtBlock* Vbt::block(int id) const {
  const auto found = std::find_if(blocks.begin(), blocks.end(), [&](const VbtBlock& block) { return block.id == id; });
  return found == blocks.end() ? nullptr : &*found;
}

bool has_bdb(ByteView file, std::size_t offset) {
  return holds(file, offset, kVbtHeaderSize) &&
         has_signature(file, offset + read_u32(file, offset + kBdbOffsetAt), "BIOS_DATA_BLOCK ");
}

Vbt parse_vbt(ByteView file, std::size_t offset) {
  Vbt vbt{.offset = offset};
  vbt.fault = read_headers(file, vbt);
  return vbt;
}

}  // namespace dtdgen
