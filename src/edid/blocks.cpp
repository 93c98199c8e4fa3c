#include "edid/blocks.hpp"

#include <algorithm>

#include "edid/cta.hpp"
#include "edid/edid_layout.hpp"

namespace dtdgen {

using edid_layout::kBlockSize;

std::size_t extension_count_offset(ByteView edid) {
  const bool starts_with_cta = edid[edid_layout::kExtensionCount] > 0 && holds(edid, kBlockSize, kBlockSize) &&
                               edid[kBlockSize] == edid_layout::kCtaTag;
  if (starts_with_cta) {
    if (const auto at = cta_extension_count_offset(slice(edid, kBlockSize, kBlockSize))) return kBlockSize + *at;
  }
  return edid_layout::kExtensionCount;
}

std::size_t announced_size(ByteView edid) {
  return (edid[extension_count_offset(edid)] + std::size_t{1}) * kBlockSize;
}

std::vector<std::size_t> extension_offsets(ByteView edid, std::optional<std::uint8_t> tag) {
  const std::size_t end = std::min(announced_size(edid), edid.size());
  std::vector<std::size_t> offsets;
  for (std::size_t at = kBlockSize; at + kBlockSize <= end; at += kBlockSize) {
    if (!tag || edid[at] == *tag) offsets.push_back(at);
  }
  return offsets;
}

void set_checksum(std::span<std::uint8_t> block) {
  block[edid_layout::kChecksum] = static_cast<std::uint8_t>(-byte_sum(slice(block, 0, edid_layout::kChecksum)));
}

bool is_all_zero(ByteView bytes) {
  return std::ranges::all_of(bytes, [](std::uint8_t byte) { return byte == 0; });
}

void set_bits(std::uint8_t& byte, int mask, int bits) {
  byte = static_cast<std::uint8_t>((byte & ~mask) | (bits & mask));
}

}  // namespace dtdgen
