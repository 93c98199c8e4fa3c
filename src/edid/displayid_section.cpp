#include "edid/displayid_section.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "edid/blocks.hpp"
#include "edid/edid_layout.hpp"

namespace dtdgen {
namespace {

using namespace displayid_layout;

constexpr std::size_t kMostSectionSize = 121;
constexpr std::size_t kDataHeaderSize = 3;  // the tag, the revision and the payload's size

bool has_possible_size(ByteView block) {
  return block[kSectionSizeAt] <= kMostSectionSize;
}

// The offset of DisplayID's own checksum.
std::size_t section_end(ByteView block) {
  return kDataBlocksAt + block[kSectionSizeAt];
}

std::size_t end_of_data_blocks(ByteView block) {
  const std::vector<DataBlock> all = data_blocks(block);
  return all.empty() ? kDataBlocksAt : all.back().payload_at + all.back().size;
}

// What the section has after its last whole data block: zeros, unless it is damaged.
ByteView section_rest(ByteView block) {
  const std::size_t start = end_of_data_blocks(block);
  return slice(block, start, section_end(block) - start);
}

// The extension's tag does not count.
std::uint8_t section_checksum(ByteView block) {
  return static_cast<std::uint8_t>(-byte_sum(slice(block, 1, section_end(block) - 1)));
}

}  // namespace

std::vector<DataBlock> data_blocks(ByteView block) {
  if (!has_possible_size(block)) return {};
  const ByteView section = block.first(section_end(block));
  std::vector<DataBlock> all;
  for (std::size_t at = kDataBlocksAt; holds(section, at, kDataHeaderSize) && !is_all_zero(section.subspan(at));) {
    const DataBlock data{section[at], section[at + 1], at + kDataHeaderSize, section[at + 2]};
    if (!holds(section, data.payload_at, data.size)) break;
    all.push_back(data);
    at = data.payload_at + data.size;
  }
  return all;
}

std::vector<std::string> displayid_faults(ByteView block) {
  if (!has_possible_size(block)) {
    return {
        fmt::format("states {} bytes, but has room for {}; it is not read", block[kSectionSizeAt], kMostSectionSize)};
  }
  std::vector<std::string> faults;
  if (block[section_end(block)] != section_checksum(block)) faults.emplace_back("has a wrong checksum of its own");
  if (const ByteView rest = section_rest(block); rest.size() >= kDataHeaderSize && !is_all_zero(rest)) {
    faults.push_back(fmt::format("ends inside its data block {:#04x}, which is not read", rest[0]));
  }
  return faults;
}

Bytes empty_displayid(std::uint8_t version, std::uint8_t product_type) {
  Bytes block(edid_layout::kBlockSize);
  block[0] = edid_layout::kDisplayIdTag;
  block[kVersionAt] = version;
  block[kProductTypeAt] = product_type;
  return block;
}

bool has_room_for_data_block(ByteView block, std::size_t payload_size) {
  if (!has_possible_size(block) || !is_all_zero(section_rest(block))) return false;
  const std::size_t padding = section_end(block) + 1;
  return is_all_zero(slice(block, padding, edid_layout::kChecksum - padding)) &&
         end_of_data_blocks(block) + kDataHeaderSize + payload_size <= kDataBlocksAt + kMostSectionSize;
}

void add_data_block(std::span<std::uint8_t> block, std::uint8_t tag, std::uint8_t revision, ByteView payload) {
  const std::size_t at = end_of_data_blocks(block);
  const std::size_t end = std::max(section_end(block), at + kDataHeaderSize + payload.size());
  block[at] = tag;
  block[at + 1] = revision;
  block[at + 2] = static_cast<std::uint8_t>(payload.size());
  std::ranges::copy(payload, &block[at + kDataHeaderSize]);
  block[kSectionSizeAt] = static_cast<std::uint8_t>(end - kDataBlocksAt);
}

void set_displayid_checksum(std::span<std::uint8_t> block) {
  if (has_possible_size(block)) block[section_end(block)] = section_checksum(block);
}

}  // namespace dtdgen
