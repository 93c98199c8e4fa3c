// UEFI's volumes and their files (Platform Initialization Specification, volume 3; the vendors' variants as UEFITool
// knows them).
//
//   volume  0 zero vector   16 GUID of the file system   32 u64 length   40 "_FVH"   44 u32 attributes
//           48 u16 header length   50 u16 header sum   52 u16 offset of a further header   55 u8 revision
//   file    0 GUID   16 u8 header check   17 u8 data check   18 u8 type   19 u8 attributes   20 u24 length   23 u8
//   state
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "flash/families/family.hpp"
#include "flash/families/uefi_sections.hpp"
#include "flash/guards.hpp"
#include "flash/sums.hpp"

namespace dtdgen::flash {
namespace {

constexpr std::size_t kVolumeSignatureAt = 40;
constexpr std::size_t kLeastVolumeHeader = 56;
constexpr std::size_t kAppleCrcAt = 8;
constexpr std::uint32_t kErasesToOnes = 0x800;

constexpr std::size_t kFileHeaderSize = 24;
constexpr std::size_t kDataCheckAt = 17;
constexpr std::uint8_t kTailOrLarge = 0x01;  // a tail in a volume of revision 1, else a u64 length after the header
constexpr std::uint8_t kHasDataCheck = 0x40;
constexpr std::uint8_t kRawFile = 0x01;
constexpr std::uint8_t kLastFileWithSections = 0x0f;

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
constexpr auto kHashFiles = std::to_array<std::string_view>({
    "389CC6F2-1EA8-467B-AB8A-78E769AE2A15",  // Phoenix
    "CBC91F44-A4BC-4A5B-8696-703451D0B053",  // AMI
});

std::size_t read_length64(ByteView bytes, std::size_t offset) {
  return std::size_t{read_u32(bytes, offset + 4)} << 32U | read_u32(bytes, offset);
}

// A tail is the complement of the two check bytes.
void seal_file(const Module& self, WritableBytes whole, ByteView content) {
  if ((whole[19] & kHasDataCheck) != 0) whole[kDataCheckAt] = static_cast<std::uint8_t>(-byte_sum(content));
  if (offset_in(self.whole, self.stored) + self.stored.size() < whole.size())
    write_uint(whole, whole.size() - 2, 2, read_u16(whole, 16) ^ 0xffffU);
}

void check_file(Module& file, ByteView header) {
  const std::uint8_t check = header[kDataCheckAt];
  if (static_cast<std::uint8_t>(byte_sum(header) - check - header[23]) != 0)
    file.spoil(Obstacle::Kind::damaged, "the check byte of its header is wrong");
  const bool is_right = (header[19] & kHasDataCheck) != 0
                            ? static_cast<std::uint8_t>(byte_sum(file.stored) + check) == 0
                            : check == 0x5a || check == 0xaa;
  if (!is_right) file.spoil(Obstacle::Kind::damaged, "the check byte of its data is wrong");
  const std::size_t tail_at = header.size() + file.stored.size();
  if (tail_at < file.whole.size() && (read_u16(file.whole, tail_at) ^ read_u16(header, 16)) != 0xffff)
    file.spoil(Obstacle::Kind::damaged, "its tail is wrong");
}

// Empty if the file does not lie within `rest`.
std::optional<Module> read_uefi_file(ByteView rest, bool has_tails, std::uint8_t erased) {
  const bool is_marked = (rest[19] & kTailOrLarge) != 0;
  const bool is_large = is_marked && !has_tails && rest.size() >= kFileHeaderSize + 8;
  const std::size_t header = kFileHeaderSize + (is_large ? 8 : 0);
  const std::size_t tail = is_marked && has_tails ? 2 : 0;
  const std::size_t size = is_large ? read_length64(rest, kFileHeaderSize) : read_u24(rest, 20);
  if (size < header + tail || size > rest.size()) return std::nullopt;
  const std::string guid = guid_at(rest, 0);
  Module file{.name = "UEFI file " + guid,
              .whole = rest.first(size),
              .stored = rest.subspan(header, size - header - tail),
              .seal = seal_file};
  // The highest bit that is set gives the state; 4 is valid, and 8 valid but marked for an update.
  const unsigned state = rest[23] ^ erased;
  file.is_free = state < 0x04 || state >= 0x10;
  if (file.is_free) return file;
  if (std::ranges::count(kHashFiles, guid) > 0)
    file.spoil(Obstacle::Kind::guarded, "it holds the vendor's hashes, which extend Boot Guard");
  check_file(file, rest.first(header));
  const std::uint8_t type = rest[18];
  file.open = type > kRawFile && type <= kLastFileWithSections ? read_sections : find_volumes;
  if (type == 0 || type > kLastFileWithSections)
    file.forbid(Obstacle::Kind::unsupported, fmt::format("it lies in a UEFI file of the unknown kind {:02X}h", type));
  return file;
}

std::vector<Module> read_uefi_files(Module& volume) {
  const ByteView bytes = volume.whole;
  const std::uint8_t erased = (read_u32(bytes, 44) & kErasesToOnes) != 0 ? 0xff : 0;
  const bool is_revision_1 = bytes[55] == 1;
  std::size_t at = read_u16(bytes, 48);
  if (const std::size_t more = read_u16(bytes, 52); !is_revision_1 && more >= at && holds(bytes, more, 20))
    at = more + read_u32(bytes, more + 16);
  std::vector<Module> files;
  for (at = align_up(at, 8); holds(bytes, at, kFileHeaderSize) && files.size() <= kMostModules;) {
    if (is_filled_with(bytes.subspan(at, kFileHeaderSize), erased)) break;
    std::optional<Module> file = read_uefi_file(bytes.subspan(at), is_revision_1, erased);
    if (!file) {
      volume.spoil(Obstacle::Kind::damaged, fmt::format("the file at +{:#x} in it has an impossible length", at));
      break;
    }
    at = align_up(at + file->whole.size(), 8);
    files.push_back(std::move(*file));
  }
  return files;
}

void seal_apple_volume(const Module& /*self*/, WritableBytes whole, ByteView content) {
  write_uint(whole, kAppleCrcAt, 4, crc32(content));
  const std::uint16_t sum = word_sum(whole.first(read_u16(whole, 48)));
  write_uint(whole, 50, 2, static_cast<std::uint16_t>(read_u16(whole, 50) - sum));
}

// Apple keeps a CRC-32 of the body in the zero vector. The last volume, which starts the processor, has other things.
std::vector<Module> open_volume(Module& volume) {
  const std::uint32_t crc = read_u32(volume.whole, kAppleCrcAt);
  if (crc != 0 && crc == crc32(volume.content)) {
    volume.seal = seal_apple_volume;
  } else if (crc != 0 && crc != UINT32_MAX) {
    volume.forbid(Obstacle::Kind::damaged,
                  fmt::format("the CRC-32 in the header of the {} is wrong", title_of(volume)));
  }
  return read_uefi_files(volume);
}

// `rest` has "_FVH" in its place. That is a volume if its GUID is known or its header's sum is right.
std::optional<Module> read_volume(ByteView rest) {
  constexpr std::size_t kMostVolumeHeader = 1024;
  if (rest.size() < kLeastVolumeHeader || rest[55] < 1 || rest[55] > 2) return std::nullopt;
  const std::size_t header = read_u16(rest, 48);
  const std::size_t size = read_length64(rest, 32);
  if (header < kLeastVolumeHeader || header > std::min({size, rest.size(), kMostVolumeHeader})) return std::nullopt;
  const std::string guid = guid_at(rest, 16);
  const bool holds_files = std::ranges::count(kFileSystems, guid) > 0;
  const bool is_summed = word_sum(rest.first(header)) == 0;
  if (!is_summed && (!holds_files || size > rest.size())) return std::nullopt;
  const ByteView whole = rest.first(std::min(size, rest.size()));
  Module volume{.name = "UEFI volume", .whole = whole, .stored = whole.subspan(header), .loose_end = 0};
  if (size > rest.size()) {
    volume.spoil(Obstacle::Kind::damaged, fmt::format("it claims {} bytes, where {} are left", size, rest.size()));
  }
  if (!is_summed) volume.spoil(Obstacle::Kind::damaged, "the sum of its header is wrong");
  if (holds_files) {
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
    if (holder.loose_end == 0 || (volume.open && read_length64(volume.whole, 32) <= volume.whole.size())) continue;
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
