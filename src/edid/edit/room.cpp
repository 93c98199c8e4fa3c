// Finds room in an EDID for a descriptor or a timing, and makes room with a new extension block.
#include <fmt/core.h>

#include <algorithm>

#include "edid/blocks.hpp"
#include "edid/cta.hpp"
#include "edid/displayid.hpp"
#include "edid/edit/draft.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

using namespace edid_layout;

// DTDs must come before the display descriptors (EDID 1.4, table 3.20), so those before the free one move down.
void insert_base_dtd(Draft& draft, std::size_t free, const Dtd& dtd) {
  std::size_t at = kDescriptors;
  while (read_u16(draft.bytes, at) != 0) at += kDtdSize;
  if (at < free) {
    std::copy_backward(&draft.bytes[at], &draft.bytes[free], &draft.bytes[free + kDtdSize]);
    draft.record(counted(static_cast<long long>((free - at) / kDtdSize), "display descriptor"),
                 fmt::format("at {:#04x}", at), fmt::format("at {:#04x}", at + kDtdSize));
  }
  std::ranges::copy(dtd, &draft.bytes[at]);
}

// A DTD in the base block gives each DTD of a CTA-861 block the next number, and may itself become the first.
bool base_dtd_changes_preference(const Draft& draft) {
  const Edid edid = draft.decoded();
  const auto in_base = static_cast<std::size_t>(
      std::ranges::count_if(edid.timings, [](const EdidTiming& each) { return each.offset < kBlockSize; }));
  if (in_base == 0) return !edid.timings.empty();
  return std::ranges::any_of(extension_offsets(draft.bytes, kCtaTag), [&](std::size_t start) {
    const ByteView block = slice(draft.bytes, start, kBlockSize);
    return !cta_dtd_offsets(block).empty() && cta_names_dtd_after(block, in_base);
  });
}

void push_extension(Draft& draft, std::size_t at, const Bytes& block) {
  ++draft.bytes[extension_count_offset(draft.bytes)];
  draft.bytes.insert(draft.bytes.begin() + static_cast<std::ptrdiff_t>(at), block.begin(), block.end());
}

// EDID 1.3 with two or more extensions lists their tags in block 1, unless HDMI's override data block counts them.
void update_block_map(Draft& draft) {
  const bool has_map = draft.bytes[kBlockSize] == kBlockMapTag;
  const bool needs_map = draft.bytes[kRevision] == 3 && extension_count_offset(draft.bytes) == kExtensionCount;
  // An EDID that had two extensions and no map works without one, and stays so.
  if (!has_map && !(needs_map && draft.bytes[kExtensionCount] == 2)) return;
  if (!has_map) {
    Bytes map(kBlockSize);
    map[0] = kBlockMapTag;
    push_extension(draft, kBlockSize, map);
    draft.record("block 1", "", "a block map, which EDID 1.3 needs before two extensions");
  }
  for (const std::size_t start : extension_offsets(draft.bytes)) {
    draft.bytes[kBlockSize + start / kBlockSize - 1] = draft.bytes[start];
  }
}

}  // namespace

std::vector<std::size_t> descriptors_tagged(ByteView edid, std::uint8_t tag) {
  std::vector<std::size_t> offsets;
  for (const std::size_t at : kDescriptorOffsets) {
    if (read_u16(edid, at) == 0 && edid[at + kDescriptorTag] == tag) offsets.push_back(at);
  }
  return offsets;
}

std::optional<std::size_t> free_descriptor(ByteView edid) {
  for (const std::size_t at : kDescriptorOffsets) {
    const bool is_dummy = read_u16(edid, at) == 0 && edid[at + kDescriptorTag] == kDummyTag;
    if (is_dummy || is_all_zero(slice(edid, at, kDtdSize))) return at;
  }
  return std::nullopt;
}

std::optional<std::size_t> add_dtd_to_free_room(Draft& draft, const Dtd& dtd) {
  if (const auto free = free_descriptor(draft.bytes); free && !base_dtd_changes_preference(draft)) {
    insert_base_dtd(draft, *free, dtd);
    return 0;
  }
  for (const std::size_t start : extension_offsets(draft.bytes, kCtaTag)) {
    if (add_cta_dtd(draft.block_at(start), dtd)) return start / kBlockSize;
  }
  return std::nullopt;
}

std::optional<std::size_t> displayid_with_room(ByteView edid) {
  for (const std::size_t start : extension_offsets(edid, kDisplayIdTag)) {
    if (has_room_for_timing(slice(edid, start, kBlockSize))) return start;
  }
  return std::nullopt;
}

std::size_t append_extension(Draft& draft, const Bytes& block) {
  constexpr std::size_t kMostBlocks = 127;  // that one block map lists
  const std::size_t end = announced_size(draft.bytes);
  if (end > draft.bytes.size()) {
    refuse("edid-no-room", draft.place,
           "the timing needs a new DisplayID block, which cannot follow the extension blocks that this dump lacks",
           "dump the whole EDID");
  }
  if (end / kBlockSize >= kMostBlocks) {
    refuse("edid-no-room", draft.place,
           fmt::format("the timing needs a new DisplayID block, and the EDID has {} blocks already", end / kBlockSize));
  }
  if (end < draft.bytes.size()) {
    draft.record("after the last block", fmt::format("{} bytes", draft.bytes.size() - end), "nothing");
    draft.bytes.resize(end);
  }
  push_extension(draft, end, block);
  update_block_map(draft);
  draft.record("extension blocks", std::to_string(end / kBlockSize - 1),
               std::to_string(draft.bytes.size() / kBlockSize - 1));
  return draft.bytes.size() - kBlockSize;
}

}  // namespace dtdgen
