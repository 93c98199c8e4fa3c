#include "edid/cta.hpp"

#include <algorithm>

#include "edid/blocks.hpp"
#include "edid/dtd.hpp"
#include "edid/edid_layout.hpp"

namespace dtdgen {
namespace {

constexpr std::size_t kCtaRevisionAt = 1;
constexpr std::size_t kCtaDtdOffsetAt = 2;  // 0 in a block without data blocks and DTDs
constexpr std::size_t kCtaNativeCountAt = 3;
constexpr std::size_t kCtaHeaderSize = 4;

// A data block is one byte with the tag in its top three bits and the size in the rest, then the payload.
// The payload's first bytes tell the blocks of one tag apart.
struct CtaDataKind {
  int tag;
  std::string_view start;
};
constexpr CtaDataKind kHdmi1Data = {3, {"\x03\x0c\x00", 3}};
constexpr CtaDataKind kHdmi2Data = {3, "\xd8\x5d\xc4"};
constexpr CtaDataKind kFormatPreferenceData = {7, "\x0d"};
constexpr CtaDataKind kExtensionOverrideData = {7, "\x78"};

// Empty where the block has no such data block.
ByteView cta_payload(ByteView block, const CtaDataKind& kind) {
  if (block[kCtaRevisionAt] < 3) return {};
  const std::size_t end = std::min<std::size_t>(block[kCtaDtdOffsetAt], edid_layout::kChecksum);
  for (std::size_t at = kCtaHeaderSize; at < end;) {
    const std::size_t size = block[at] & 0x1fU;
    if (at + 1 + size > end) break;
    const ByteView payload = slice(block, at + 1, size);
    if (block[at] >> 5 == kind.tag && has_signature(payload, 0, kind.start)) return payload;
    at += 1 + size;
  }
  return {};
}

// The offset in the block of byte `index` of a payload, if that byte is there and is not 0.
std::optional<std::size_t> cta_stated_byte(ByteView block, const CtaDataKind& kind, std::size_t index) {
  const ByteView payload = cta_payload(block, kind);
  if (index >= payload.size() || payload[index] == 0) return std::nullopt;
  return static_cast<std::size_t>(&payload[index] - block.data());
}

}  // namespace

std::vector<std::size_t> cta_dtd_offsets(ByteView block) {
  std::vector<std::size_t> offsets;
  std::size_t at = block[kCtaDtdOffsetAt];
  for (; at >= kCtaHeaderSize && at + kDtdSize <= edid_layout::kChecksum && read_u16(block, at) != 0; at += kDtdSize) {
    offsets.push_back(at);
  }
  return offsets;
}

bool add_cta_dtd(std::span<std::uint8_t> block, ByteView dtd) {
  const std::size_t first = block[kCtaDtdOffsetAt] == 0 ? kCtaHeaderSize : block[kCtaDtdOffsetAt];
  const std::size_t at = first + cta_dtd_offsets(block).size() * kDtdSize;
  if (first < kCtaHeaderSize || at + kDtdSize > edid_layout::kChecksum) return false;
  if (!is_all_zero(slice(block, at, edid_layout::kChecksum - at))) return false;
  block[kCtaDtdOffsetAt] = static_cast<std::uint8_t>(first);
  std::ranges::copy(dtd, &block[at]);
  return true;
}

bool cta_names_dtd_after(ByteView block, std::size_t count) {
  if (block[kCtaRevisionAt] >= 2 && (block[kCtaNativeCountAt] & 0x0fU) > count) return true;
  // In the list of preferred formats, 129 to 144 are DTD 1 to 16.
  return std::ranges::any_of(cta_payload(block, kFormatPreferenceData),
                             [&](std::size_t code) { return code > 128 + count && code <= 144; });
}

std::optional<std::size_t> cta_hdmi1_clock_offset(ByteView block) {
  return cta_stated_byte(block, kHdmi1Data, 6);
}

std::optional<std::size_t> cta_hdmi2_clock_offset(ByteView block) {
  return cta_stated_byte(block, kHdmi2Data, 4);
}

std::optional<std::size_t> cta_extension_count_offset(ByteView block) {
  return cta_stated_byte(block, kExtensionOverrideData, 1);
}

}  // namespace dtdgen
