// The frame of a DisplayID extension block: a header, a list of data blocks, and a checksum of its own.
// Each function takes one 128-byte block. displayid.hpp has the content of the data blocks.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "support/bytes.hpp"

namespace dtdgen {

namespace displayid_layout {

constexpr std::size_t kVersionAt = 1;
constexpr std::size_t kSectionSizeAt = 2;   // the size of the data blocks, which the checksum follows
constexpr std::size_t kProductTypeAt = 3;   // 0 in a block that continues another
constexpr std::size_t kSectionCountAt = 4;  // how many blocks continue this one
constexpr std::size_t kDataBlocksAt = 5;

// Version 2's tags start at 0x20.
enum DataTag : std::uint8_t {
  kProductIdentification = 0x00,
  kParameters = 0x01,
  kType1Timings = 0x03,
  kType2Timings = 0x04,
  kTimingRange = 0x09,
  kDisplayInterface = 0x0f,
  kType6Timings = 0x13,
  kParameters2 = 0x21,
  kType7Timings = 0x22,
  kTimingRange2 = 0x25,
};

}  // namespace displayid_layout

struct DataBlock {
  std::uint8_t tag = 0;
  std::uint8_t revision = 0;
  std::size_t payload_at = 0;  // in the extension block
  std::size_t size = 0;        // of the payload
};

// The data blocks up to the padding, or up to the first that is damaged.
std::vector<DataBlock> data_blocks(ByteView block);

// What is wrong with the frame. Each text completes "the DisplayID block ...".
std::vector<std::string> displayid_faults(ByteView block);

Bytes empty_displayid(std::uint8_t version, std::uint8_t product_type);
bool has_room_for_data_block(ByteView block, std::size_t payload_size);
// For a block that has room. The checksum is not set.
void add_data_block(std::span<std::uint8_t> block, std::uint8_t tag, std::uint8_t revision, ByteView payload);

// Sets DisplayID's own checksum, unless the block states an impossible size.
void set_displayid_checksum(std::span<std::uint8_t> block);

}  // namespace dtdgen
