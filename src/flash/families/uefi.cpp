// UEFI's volumes (Platform Initialization Specification, volume 3; the vendors' variants as UEFITool knows them).
//
//   0 zero vector   16 GUID of the file system   32 u64 length   40 "_FVH"   44 u32 attributes
//   48 u16 header length   50 u16 header checksum   52 u16 offset of the extended header   55 u8 revision
//
// The extended header is a GUID, a u32 length, and entries that start with a u16 length and a u16 type.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "flash/checksums.hpp"
#include "flash/families/family.hpp"
#include "flash/families/uefi_files.hpp"
#include "flash/families/uefi_sections.hpp"
#include "flash/guards.hpp"

namespace dtdgen::flash {
namespace {

constexpr std::size_t kVolumeSignatureAt = 40;
constexpr std::size_t kLeastVolumeHeader = 56;
constexpr std::size_t kAppleCrcAt = 8;
constexpr std::size_t kAppleUsedSizeAt = 12;
constexpr std::size_t kExtendedHeaderSize = 20;
constexpr std::uint16_t kUsedSizeEntry = 3;

constexpr auto kFileSystems = std::to_array<std::string_view>({
    "7A9354D9-0468-444A-81CE-0BF617D890DF",  // FFS 1
    "8C8CE578-8A3D-4F1C-9935-896185C32DD3",  // FFS 2
    "5473C07A-3DCB-4DCA-BD6F-1E9689E7349A",  // FFS 3
    "04ADEEAD-61FF-4D31-B6BA-64F8BF901F5A",  // Apple
    "BD001B8C-6A71-487B-A14F-0C2A2DCF7A5D",  // Apple
    "AD3FFFFF-D28B-44C4-9F13-9EA98A97F9F0",  // Intel
    "D6A1CD70-4B33-4994-A6EA-375F2CCC5437",  // Intel
    "4F494156-AED6-4D64-A537-B8A5557BCEEC",  // Sony
});

// Empty if the volume has none.
ByteView extended_header(ByteView volume) {
  const std::size_t at = read_u16(volume, 52);
  if (volume[55] == 1 || at < read_u16(volume, 48) || !holds(volume, at, kExtendedHeaderSize)) return {};
  return volume.subspan(at, std::min<std::size_t>(read_u32(volume, at + 16), volume.size() - at));
}

std::size_t first_file_at(ByteView volume) {
  const ByteView extended = extended_header(volume);
  const std::size_t end = extended.empty() ? read_u16(volume, 48) : offset_in(volume, extended) + extended.size();
  return std::min(align_up(end, kFileAlignment), volume.size());
}

std::uint32_t apple_crc(ByteView volume) {
  return crc32(volume.subspan(read_u16(volume, 48)));
}

// A loader may copy only as much of a volume as its header says is used. There are two places for that: an entry of
// the extended header, and Apple's zero vector.
void correct_used_size(const Module& volume, WritableBytes whole, ByteView content) {
  const std::size_t start = offset_in(volume.whole, volume.content);
  const std::size_t old_size = start + free_space_at(volume, volume.content);
  const std::size_t new_size = start + free_space_at(volume, content);
  if (new_size == old_size) return;
  const auto write_size = [&](std::size_t at) { write_uint(whole, at, 4, static_cast<std::int64_t>(new_size)); };
  if (read_u32(whole, kAppleUsedSizeAt) == old_size) write_size(kAppleUsedSizeAt);
  const ByteView extended = extended_header(whole);
  for (std::size_t at = kExtendedHeaderSize; holds(extended, at, 8) && read_u16(extended, at) >= 4;
       at += read_u16(extended, at)) {
    if (read_u16(extended, at + 2) == kUsedSizeEntry && read_u32(extended, at + 4) < new_size)
      write_size(offset_in(whole, extended) + at + 4);
  }
}

// Apple keeps a CRC-32 of the body in the zero vector. The last volume, which starts the processor, has other things.
std::vector<Module> open_volume(Module& volume) {
  const std::uint32_t crc = read_u32(volume.whole, kAppleCrcAt);
  const bool has_crc = crc != 0 && crc == apple_crc(volume.whole);
  if (!has_crc && crc != 0 && crc != UINT32_MAX) {
    volume.forbid(Obstacle::Kind::damaged,
                  fmt::format("the CRC-32 in the header of the {} is wrong", title_of(volume)));
  }
  volume.seal = [has_crc](const Module& self, WritableBytes whole, ByteView content) {
    correct_used_size(self, whole, content);
    if (has_crc) write_uint(whole, kAppleCrcAt, 4, apple_crc(whole));
    const std::uint16_t sum = word_sum(whole.first(read_u16(whole, 48)));
    write_uint(whole, 50, 2, static_cast<std::uint16_t>(read_u16(whole, 50) - sum));
  };
  return read_uefi_files(volume);
}

// `rest` has "_FVH" in its place. That is a volume if its GUID is known or its header's checksum is right.
std::optional<Module> read_volume(ByteView rest) {
  constexpr std::size_t kMostVolumeHeader = 1024;
  if (rest.size() < kLeastVolumeHeader || rest[55] < 1 || rest[55] > 2) return std::nullopt;
  const std::size_t header = read_u16(rest, 48);
  const std::size_t size = read_u64(rest, 32);
  if (header < kLeastVolumeHeader || header > std::min({size, rest.size(), kMostVolumeHeader})) return std::nullopt;
  const std::string guid = guid_at(rest, 16);
  const bool holds_files = std::ranges::count(kFileSystems, guid) > 0;
  const bool has_right_checksum = word_sum(rest.first(header)) == 0;
  if (!has_right_checksum && (!holds_files || size > rest.size())) return std::nullopt;
  const ByteView whole = rest.first(std::min(size, rest.size()));
  Module volume{
      .name = "UEFI volume", .whole = whole, .stored = whole.subspan(header), .is_pinned = true, .loose_end = 0};
  if (size > rest.size()) {
    volume.spoil(Obstacle::Kind::damaged, fmt::format("it claims {} bytes, where {} are left", size, rest.size()));
  }
  if (!has_right_checksum) volume.spoil(Obstacle::Kind::damaged, "the checksum of its header is wrong");
  if (holds_files) {
    volume.stored = whole.subspan(first_file_at(whole));
    volume.open = open_volume;
  } else {
    volume.forbid(Obstacle::Kind::unsupported, fmt::format("it lies in a volume of the unknown kind {}", guid));
  }
  return volume;
}

std::vector<Module> volumes_in(ByteView bytes) {
  std::vector<Module> volumes;
  for (auto at = find(bytes, "_FVH", kVolumeSignatureAt); at && volumes.size() <= kMostModules;) {
    std::optional<Module> volume = read_volume(bytes.subspan(*at - kVolumeSignatureAt));
    at = find(bytes, "_FVH", *at + (volume ? volume->whole.size() : 1));
    if (volume) volumes.push_back(std::move(*volume));
  }
  return volumes;
}

}  // namespace

std::vector<Module> find_volumes(Module& holder) {
  std::vector<Module> volumes = volumes_in(holder.content);
  if (has_signature(holder.content, 0, "MZ")) holder.forbid(Obstacle::Kind::unsupported, std::string(kInProgram));
  // A program may hold a volume's header as a template, so one that is cut short stops only writes within it.
  for (Module& volume : volumes) {
    if (holder.loose_end == 0 || (volume.open && read_u64(volume.whole, 32) <= volume.whole.size())) continue;
    volume.open = {};
    volume.fault.reset();
    volume.forbid(Obstacle::Kind::damaged, "it lies in a volume that is longer than what holds it");
  }
  if (!volumes.empty() && holds_certificate(holder.content.first(offset_in(holder.content, volumes.front().whole))))
    holder.forbid(Obstacle::Kind::guarded, fmt::format("a signature stands before the volume in {}", title_of(holder)));
  return volumes;
}

std::optional<Family> read_uefi(const Module& firmware) {
  const ByteView bytes = firmware.content;
  Family family{.name = "UEFI", .modules = volumes_in(bytes)};
  if (family.modules.empty()) return std::nullopt;
  const ByteView last = family.modules.back().whole;
  if (holds_certificate(bytes.first(offset_in(bytes, family.modules.front().whole))) ||
      holds_certificate(bytes.subspan(offset_in(bytes, last) + last.size())))
    family.obstacle = {Obstacle::Kind::guarded, "the image has a signature around its volumes"};
  return family;
}

}  // namespace dtdgen::flash
