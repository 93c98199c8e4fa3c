#include "flash/families/cbfs_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "support/text.hpp"

namespace dtdgen::flash {
namespace {

constexpr std::size_t kCbfsNameAt = 24;
constexpr std::size_t kEmptyHeaderSize = 28;

enum CbfsType : std::uint32_t {
  kDeletedType = 0,
  kLegacyStageType = 0x10,
  kPayloadType = 0x20,
  kEmptyType = 0xffffffff,
};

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

// Puts a file where a longer one was. cbfstool stops at a gap, so what is left becomes an empty entry.
void put_shorter_file(WritableBytes area, std::size_t at, std::size_t old_end, ByteView file) {
  std::ranges::fill(area.subspan(at, old_end - at), 0xff);
  std::ranges::copy(file, &area[at]);
  const std::size_t rest = align_up(at + file.size(), kCbfsAlignment);
  if (rest < old_end) write_empty_entry(area.subspan(rest, std::max(old_end - rest, kEmptyHeaderSize)));
}

// Into the erased bytes before the next header. An area's last four bytes may point to the master header.
bool can_grow(ByteView area, std::size_t old_end, std::size_t new_end) {
  return new_end <= align_up(old_end, kCbfsAlignment) && new_end + 4 <= area.size() &&
         is_filled_with(area.subspan(old_end, new_end - old_end), 0xff);
}

// The first empty entry that can take a file of this size, and the header of an empty entry for the rest.
std::optional<CbfsEntry> find_empty_entry(ByteView area, std::size_t size) {
  for (const CbfsEntry& entry : cbfs_entries(area)) {
    const std::size_t rest = align_up(entry.start + size, kCbfsAlignment);
    const std::size_t needed_end = rest < entry.end ? rest + kEmptyHeaderSize : entry.start + size;
    if (entry.is_sound && read_big(area, entry.start + 12) == kEmptyType && needed_end <= entry.end &&
        is_filled_with(area.subspan(entry.data, entry.end - entry.data), 0xff))
      return entry;
  }
  return std::nullopt;
}

// `file` stays where `self` is if it can, or else moves.
Placement place_cbfs_file(const Module& self, WritableBytes area, ByteView file) {
  const std::size_t at = self.offset();
  const std::size_t old_end = at + self.whole.size();
  if (file.size() < self.whole.size()) {
    put_shorter_file(area, at, old_end, file);
    return {at};
  }
  if (file.size() == self.whole.size() || can_grow(area, old_end, at + file.size())) {
    std::ranges::copy(file, &area[at]);
    return {at};
  }
  if (self.is_pinned) return {std::nullopt, "it must not move, since it has a fixed position or alignment"};
  if (has_namesake(self)) return {std::nullopt, "it must not move, since another file has the same name"};
  const std::optional<CbfsEntry> empty = find_empty_entry(area, file.size());
  if (!empty) return {std::nullopt, "no free space in the CBFS can take it"};
  put_shorter_file(area, empty->start, empty->end, file);
  write_empty_entry(area.subspan(at, self.whole.size()));
  return {empty->start};
}

// Returns where in the file its original length is stated, if it is.
std::optional<std::size_t> read_attributes(ByteView attributes, Module& file) {
  std::optional<std::size_t> original_size_at;
  while (attributes.size() >= 8 && read_big(attributes, 0) != 0 && read_big(attributes, 0) != kEmptyType) {
    const std::string_view tag = as_text(attributes.first(4));
    const std::size_t size = read_big(attributes, 4);
    if (size < (tag == "BCZL" ? 16U : 8U) || size > attributes.size()) {
      file.give_up(fmt::format("its attribute {} claims {} bytes", quote(tag), size));
      break;
    }
    if (tag == "BCZL") {
      set_cbfs_codec(file, read_big(attributes, 8));
      file.original_size = read_big(attributes, 12);
      original_size_at = offset_in(file.whole, attributes) + 12;
    } else if (tag == "hsaH") {
      file.obstacle = {Obstacle::Kind::guarded, fmt::format("the {} has a hash", file.name)};
    } else if (tag == "2IBB") {
      file.spoil(Obstacle::Kind::guarded, "it is marked for Boot Guard");
    } else if (tag == "BCSP" || tag == "BCLA") {
      file.is_pinned = true;
    } else if (tag != "GDAP") {
      file.forbid(Obstacle::Kind::unsupported,
                  fmt::format("the {} has the unknown attribute {}", file.name, quote(tag)));
    }
    attributes = attributes.subspan(size);
  }
  return original_size_at;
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
  const std::uint32_t type = read_big(whole, 12);
  file.is_free = type == kEmptyType || type == kDeletedType;
  if (file.is_free) return file;
  if (name == "oemmanifest.bin") file.spoil(Obstacle::Kind::guarded, "it holds the hashes of Eltan's verified boot");
  file.is_pinned = !is_aligned_as_usual;
  const auto original_size_at = read_attributes(header.subspan(attributes == 0 ? header.size() : attributes), file);
  // SeaBIOS's own way, from before there were attributes.
  if (const auto size = lzma_size(file.stored); size && !file.is_compressed() && name.ends_with(".lzma")) {
    file.codec = Codec::lzma;
    file.original_size = *size;
  }
  file.may_tune = true;
  file.may_shrink = is_aligned_as_usual && entry.end + kCbfsAlignment <= area.size();
  file.open = open_cbfs_data;
  if (type == kPayloadType) file.open = read_payload_segments;
  if (type == kLegacyStageType) file.open = read_legacy_stage;
  file.resize = [original_size_at](const Module& self, Bytes& parent, std::size_t /*at*/, const NewData& data) {
    Bytes resized = self.whole_with(data.stored);
    write_big(resized, 8, data.stored.size());
    if (original_size_at) write_big(resized, *original_size_at, data.content_size);
    return place_cbfs_file(self, parent, resized);
  };
  return file;
}

}  // namespace

std::vector<Module> read_cbfs_files(ByteView area, bool is_aligned_as_usual) {
  std::vector<Module> files;
  for (const CbfsEntry& entry : cbfs_entries(area)) files.push_back(read_cbfs_file(area, entry, is_aligned_as_usual));
  return files;
}

void set_cbfs_codec(Module& module, std::size_t method) {
  constexpr std::array kCodecs = {Codec::none, Codec::lzma, Codec::lz4};
  constexpr std::size_t kZstd = 3;
  if (method < kCodecs.size()) {
    module.codec = kCodecs.at(method);
  } else {
    module.unread =
        method == kZstd ? "it is compressed with zstd" : fmt::format("it is compressed with method {}", method);
  }
}

std::uint32_t read_big(ByteView bytes, std::size_t offset) {
  return __builtin_bswap32(read_u32(bytes, offset));
}

void write_big(WritableBytes bytes, std::size_t offset, std::size_t value) {
  write_uint(bytes, offset, 4, __builtin_bswap32(static_cast<std::uint32_t>(value)));
}

std::string_view name_in(ByteView bytes) {
  return as_text(bytes).substr(0, as_text(bytes).find('\0'));
}

}  // namespace dtdgen::flash
