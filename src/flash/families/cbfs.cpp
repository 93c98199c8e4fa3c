// A coreboot image: where its CBFS areas lie (coreboot's fmap_serialized.h and cbfs_serialized.h).
#include <fmt/core.h>

#include <algorithm>

#include "flash/families/cbfs_files.hpp"
#include "flash/families/family.hpp"
#include "support/text.hpp"

namespace dtdgen::flash {
namespace {

Module cbfs_area(std::string name, ByteView bytes, bool is_aligned_as_usual = true) {
  const auto open = [=](Module& self) { return read_cbfs_files(self.content, is_aligned_as_usual); };
  return {.name = std::move(name), .whole = bytes, .stored = bytes, .open = open, .loose_end = 0};
}

struct MapArea {
  std::size_t offset = 0;
  std::size_t size = 0;
  std::string_view name;
};

// The map is little-endian: a header of 56 bytes, then u32 offset, u32 size, a name of 32 bytes and flags for each
// area. Its offsets count from the start of the chip, of which `bytes` may be only the end.
std::vector<MapArea> read_map(ByteView bytes, std::size_t at) {
  constexpr std::size_t kHeaderSize = 56;
  constexpr std::size_t kAreaSize = 42;
  constexpr std::size_t kMostAreas = 256;
  if (!holds(bytes, at, kHeaderSize) || bytes[at + 8] != 1) return {};
  const std::size_t count = read_u16(bytes, at + 54);
  if (count > kMostAreas || !holds(bytes, at + kHeaderSize, count * kAreaSize)) return {};
  std::vector<MapArea> areas;
  std::size_t missing = read_u32(bytes, at + 18) - bytes.size();
  for (std::size_t i = 0; i < count; ++i) {
    const ByteView entry = bytes.subspan(at + kHeaderSize + i * kAreaSize, kAreaSize);
    areas.push_back({read_u32(entry, 0), read_u32(entry, 4), name_in(entry.subspan(8, 32))});
    if (areas.back().name == "FMAP") missing = areas.back().offset - at;
  }
  for (MapArea& area : areas) area.offset -= missing;
  return areas;
}

void add_mapped_areas(ByteView bytes, std::vector<MapArea> areas, Family& family) {
  // An area that only holds others may start where a CBFS does.
  std::ranges::stable_sort(areas, {}, [](const MapArea& area) { return std::pair(area.offset, area.size); });
  std::size_t end = 0;
  for (const MapArea& area : areas) {
    if (area.name.starts_with("VBLOCK_") || area.name.starts_with("FW_MAIN_") || area.name == "GBB") {
      family.obstacle = {
          Obstacle::Kind::guarded,
          fmt::format("the image uses vboot (it has the area {}), which signs its copies", quote(area.name))};
    }
    if (area.offset < end || !has_signature(bytes, area.offset, kCbfsMagic)) continue;
    const ByteView present = bytes.subspan(area.offset, std::min(area.size, bytes.size() - area.offset));
    Module& module = family.modules.emplace_back(cbfs_area("CBFS area " + quote(area.name), present));
    if (present.size() < area.size) module.spoil(Obstacle::Kind::damaged, "the image ends inside it");
    end = area.offset + present.size();
  }
}

// Without a map, the last dword leads to the master header: "ORBC", version, ROM size, boot block size, alignment, and
// the offset of the first file.
std::optional<Module> area_by_master_header(ByteView bytes) {
  if (bytes.size() < 4) return std::nullopt;
  const std::size_t at = bytes.size() - (0U - read_u32(bytes, bytes.size() - 4));
  if (!has_signature(bytes, at, "ORBC") || !holds(bytes, at, 24)) return std::nullopt;
  const std::size_t start = bytes.size() - read_big(bytes, at + 8) + read_big(bytes, at + 20);
  const std::size_t end = bytes.size() - read_big(bytes, at + 12);
  if (!has_signature(bytes, start, kCbfsMagic) || end <= start || end > bytes.size()) return std::nullopt;
  return cbfs_area("the CBFS", bytes.subspan(start, end - start), read_big(bytes, at + 16) == kCbfsAlignment);
}

}  // namespace

std::optional<Family> read_cbfs(const Module& firmware) {
  constexpr std::string_view kMapMagic = "__FMAP__";
  constexpr int kMostMapsTried = 64;
  const ByteView bytes = firmware.content;
  std::optional<std::size_t> at = find(bytes, kMapMagic);
  for (int tried = 0; at && tried < kMostMapsTried; ++tried, at = find(bytes, kMapMagic, *at + 1)) {
    Family family{"coreboot"};
    add_mapped_areas(bytes, read_map(bytes, *at), family);
    if (!family.modules.empty()) return family;
  }
  std::optional<Module> area = area_by_master_header(bytes);
  if (!area && has_signature(bytes, 0, kCbfsMagic)) {
    area = cbfs_area("the CBFS", bytes);
    area->forbid(Obstacle::Kind::unsupported, "the CBFS has neither a map nor a master header to say what guards it");
  }
  if (!area) return std::nullopt;
  Family family{"coreboot"};
  family.modules.push_back(std::move(*area));
  return family;
}

}  // namespace dtdgen::flash
