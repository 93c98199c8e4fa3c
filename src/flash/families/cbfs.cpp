// coreboot's CBFS (its cbfs_serialized.h and fmap_serialized.h). Files are 64-byte aligned, and big-endian:
//
//   0 "LARCHIVE"   8 u32 data length   12 u32 type   16 u32 offset of the attributes   20 u32 offset of the data   24
//   name
//
// An attribute is a u32 tag, a u32 length and a body. There are no sums.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "flash/families/family.hpp"
#include "support/text.hpp"

namespace dtdgen::flash {
namespace {

constexpr std::string_view kCbfsMagic = "LARCHIVE";
constexpr std::size_t kCbfsAlignment = 64;
constexpr std::size_t kCbfsNameAt = 24;
constexpr std::size_t kEmptyHeaderSize = 28;
constexpr std::uint32_t kEmptyType = 0xffffffff;
constexpr std::array kCbfsCodecs = {Codec::none, Codec::lzma, Codec::lz4};

std::uint32_t read_big(ByteView bytes, std::size_t offset) {
  return __builtin_bswap32(read_u32(bytes, offset));
}

void write_big(WritableBytes bytes, std::size_t offset, std::size_t value) {
  write_uint(bytes, offset, 4, __builtin_bswap32(static_cast<std::uint32_t>(value)));
}

std::string_view name_in(ByteView bytes) {
  return as_text(bytes).substr(0, as_text(bytes).find('\0'));
}

// A file as it lies in its area.
struct CbfsEntry {
  std::size_t start = 0;
  std::size_t data = 0;
  std::size_t end = 0;
  bool is_sound = false;
};

// Like coreboot, this looks further where there is no header.
std::vector<CbfsEntry> cbfs_entries(ByteView area) {
  std::vector<CbfsEntry> entries;
  for (std::size_t at = 0; holds(area, at, kCbfsNameAt) && entries.size() <= kMostModules;) {
    std::size_t end = at + 1;
    if (has_signature(area, at, kCbfsMagic)) {
      const std::size_t data = at + read_big(area, at + 20);
      const bool is_sound = data >= at + kCbfsNameAt && holds(area, data, read_big(area, at + 8));
      end = is_sound ? data + read_big(area, at + 8) : at + kCbfsNameAt;
      entries.push_back({at, is_sound ? data : end, end, is_sound});
    }
    at = align_up(end, kCbfsAlignment);
  }
  return entries;
}

void write_empty_entry(WritableBytes space) {
  std::ranges::fill(space, 0xff);
  std::ranges::fill(space.first(kEmptyHeaderSize), 0);
  std::ranges::copy(kCbfsMagic, space.begin());
  write_big(space, 8, space.size() - kEmptyHeaderSize);
  write_big(space, 12, kEmptyType);
  write_big(space, 20, kEmptyHeaderSize);
}

// A file grows into the erased bytes before the next header. Else it moves to the first empty entry that can take it.
std::optional<std::size_t> relocate_file(const Module& self, WritableBytes area, ByteView stream, bool may_move) {
  const ByteView header = self.whole.first(offset_in(self.whole, self.stored));
  const std::size_t size = header.size() + stream.size();
  const auto put = [&](std::size_t at) {
    std::ranges::copy(header, &area[at]);
    std::ranges::copy(stream, &area[at + header.size()]);
    write_big(area, at + 8, stream.size());
  };
  const std::size_t old_end = self.offset() + self.whole.size();
  const std::size_t new_end = self.offset() + size;
  // An area's last four bytes may point to the master header.
  if (new_end <= align_up(old_end, kCbfsAlignment) && new_end + 4 <= area.size() &&
      is_filled_with(area.subspan(old_end, new_end - old_end), 0xff)) {
    put(self.offset());
    return self.offset();
  }
  for (const CbfsEntry& entry : may_move ? cbfs_entries(area) : std::vector<CbfsEntry>()) {
    const std::size_t rest = align_up(entry.start + size, kCbfsAlignment);
    const bool has_rest = rest < entry.end;
    if (read_big(area, entry.start + 12) != kEmptyType || !entry.is_sound ||
        (has_rest ? rest + kEmptyHeaderSize : entry.start + size) > entry.end ||
        !is_filled_with(area.subspan(entry.data, entry.end - entry.data), 0xff))
      continue;
    std::ranges::fill(area.subspan(entry.start, entry.data - entry.start), 0xff);
    put(entry.start);
    if (has_rest) write_empty_entry(area.subspan(rest, entry.end - rest));
    write_empty_entry(area.subspan(self.offset(), self.whole.size()));
    return entry.start;
  }
  return std::nullopt;
}

// Returns whether the file may move.
bool read_attributes(ByteView attributes, Module& file) {
  bool may_move = true;
  while (attributes.size() >= 8 && read_big(attributes, 0) != 0 && read_big(attributes, 0) != kEmptyType) {
    const std::string_view tag = as_text(attributes.first(4));
    const std::size_t size = read_big(attributes, 4);
    if (size < (tag == "BCZL" ? 16U : 8U) || size > attributes.size()) {
      file.give_up(fmt::format("its attribute {} claims {} bytes", quote(tag), size));
      break;
    }
    if (tag == "BCZL") {
      const std::size_t method = read_big(attributes, 8);
      file.codec = method < kCbfsCodecs.size() ? kCbfsCodecs[method] : Codec::none;
      file.unpacked_size = read_big(attributes, 12);
      if (method >= kCbfsCodecs.size())
        file.unread = method == 3 ? "it is packed with zstd" : fmt::format("it is packed with method {}", method);
    } else if (tag == "hsaH") {
      file.obstacle = {Obstacle::Kind::guarded, fmt::format("the {} has a hash", file.name)};
    } else if (tag == "2IBB") {
      file.spoil(Obstacle::Kind::guarded, "it is marked for Boot Guard");
    } else if (tag == "BCSP" || tag == "BCLA") {
      may_move = false;
    } else if (tag != "GDAP") {
      file.forbid(Obstacle::Kind::unsupported,
                  fmt::format("the {} has the unknown attribute {}", file.name, quote(tag)));
    }
    attributes = attributes.subspan(size);
  }
  return may_move;
}

// An FSP binary is a UEFI firmware of its own, whose faults are no concern of the other files.
std::vector<Module> open_cbfs_file(Module& self) {
  std::vector<Module> volumes = find_volumes(self);
  for (Module& volume : volumes) volume.is_whole = true;
  return volumes;
}

Module read_cbfs_file(ByteView area, const CbfsEntry& entry, bool is_aligned_as_usual) {
  const ByteView whole = area.subspan(entry.start, entry.end - entry.start);
  const ByteView header = whole.first(entry.data - entry.start);
  const std::string_view name = name_in(header.subspan(kCbfsNameAt));
  Module file{.name = "CBFS file " + quote(name), .whole = whole, .stored = whole.subspan(header.size())};
  const std::size_t attributes = read_big(whole, 16);
  if (!entry.is_sound || (attributes != 0 && (attributes < kCbfsNameAt || attributes > header.size()))) {
    file.give_up("its header's lengths lead outside the file or its area");
    return file;
  }
  file.is_free = read_big(whole, 12) == kEmptyType || read_big(whole, 12) == 0;
  if (file.is_free) return file;
  if (name == "oemmanifest.bin") file.spoil(Obstacle::Kind::guarded, "it holds the hashes of Eltan's verified boot");
  const bool may_move = read_attributes(header.subspan(attributes == 0 ? header.size() : attributes), file);
  // SeaBIOS's own way, from before there were attributes.
  if (const auto size = lzma_size(file.stored); size && !file.is_packed() && name.ends_with(".lzma")) {
    file.codec = Codec::lzma;
    file.unpacked_size = *size;
  }
  file.may_tune = true;
  file.open = open_cbfs_file;
  file.relocate = [may_move = may_move && is_aligned_as_usual](const Module& self, WritableBytes bytes,
                                                               ByteView stream) {
    return relocate_file(self, bytes, stream, may_move);
  };
  return file;
}

Module cbfs_area(std::string name, ByteView bytes, bool is_aligned_as_usual = true) {
  const auto open = [=](Module& self) {
    std::vector<Module> files;
    for (const CbfsEntry& entry : cbfs_entries(self.content))
      files.push_back(read_cbfs_file(self.content, entry, is_aligned_as_usual));
    return files;
  };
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
