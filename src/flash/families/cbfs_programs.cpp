// Programs in a CBFS. A payload such as EDK2 may hold a copy of the VBT.
//
//   payload       a list of segments, big-endian: 0 type   4 u32 compression   8 u32 offset   12 u64 address
//                 20 u32 length   24 u32 length in memory
//   legacy stage  little-endian: 0 u32 compression   4 u64 entry   12 u64 address   20 u32 length
//                 24 u32 length in memory   28 the data
#include <algorithm>

#include "flash/families/cbfs_files.hpp"
#include "flash/families/family.hpp"

namespace dtdgen::flash {
namespace {

constexpr std::size_t kSegmentHeaderSize = 28;

// What is left of the length in memory is cleared by the loader. A damaged segment is no concern of the other files.
Module segment_of(ByteView data, std::size_t method, std::size_t memory_size) {
  Module segment{.whole = data, .stored = data, .may_tune = true, .open = open_cbfs_data, .is_whole = true};
  set_cbfs_codec(segment, method);
  segment.original_size = memory_size;
  segment.is_size_a_limit = true;
  if (const auto size = lzma_size(data); size && segment.codec == Codec::lzma && *size < memory_size)
    segment.original_size = *size;
  return segment;
}

// Of the segments that have data in the file, the offsets of their headers. The list ends with the entry point.
std::vector<std::size_t> segment_headers(ByteView payload) {
  std::vector<std::size_t> headers;
  for (std::size_t at = 0; holds(payload, at, kSegmentHeaderSize) && headers.size() <= kMostModules;
       at += kSegmentHeaderSize) {
    const std::string_view type = as_text(payload.subspan(at, 4));
    if (type == "BSS ") continue;
    if (type != "CODE" && type != "DATA" && type != "PARA") break;
    if (read_big(payload, at + 20) > 0) headers.push_back(at);
  }
  return headers;
}

// A longer stream pushes on the segments after it. The program itself keeps its length.
Placement resize_segment(const Module& self, Bytes& payload, std::size_t at, const NewData& data) {
  if (data.content_size != self.content.size()) return {std::nullopt, "it is a part of a program"};
  const std::size_t growth = data.stored.size() - self.stored.size();
  for (const std::size_t header : segment_headers(payload)) {
    const std::size_t offset = read_big(payload, header + 8);
    if (offset == at) write_big(payload, header + 20, data.stored.size());
    if (offset > at) write_big(payload, header + 8, offset + growth);
  }
  payload.insert(payload.begin() + static_cast<std::ptrdiff_t>(at), growth, 0);
  std::ranges::copy(data.stored, &payload[at]);
  return {at};
}

}  // namespace

std::vector<Module> read_payload_segments(Module& payload) {
  const ByteView bytes = payload.content;
  const std::vector<std::size_t> headers = segment_headers(bytes);
  if (headers.empty()) return open_cbfs_data(payload);
  std::vector<Module> segments;
  for (const std::size_t header : headers) {
    const std::size_t offset = read_big(bytes, header + 8);
    const std::size_t size = read_big(bytes, header + 20);
    if (offset < headers.back() + kSegmentHeaderSize || !holds(bytes, offset, size)) {
      payload.unread = "a segment of the payload has an impossible offset or length";
      return {};
    }
    segments.push_back(
        segment_of(bytes.subspan(offset, size), read_big(bytes, header + 4), read_big(bytes, header + 24)));
    segments.back().resize = resize_segment;
  }
  return segments;
}

std::vector<Module> read_legacy_stage(Module& stage) {
  const ByteView bytes = stage.content;
  if (bytes.size() < kSegmentHeaderSize || !holds(bytes, kSegmentHeaderSize, read_u32(bytes, 20)))
    return open_cbfs_data(stage);
  return {segment_of(bytes.subspan(kSegmentHeaderSize, read_u32(bytes, 20)), read_u32(bytes, 0), read_u32(bytes, 24))};
}

// An FSP binary is a UEFI firmware of its own, whose faults are no concern of the other files.
std::vector<Module> open_cbfs_data(Module& holder) {
  std::vector<Module> volumes = find_volumes(holder);
  for (Module& volume : volumes) volume.is_whole = true;
  return volumes;
}

}  // namespace dtdgen::flash
