#include "flash/families/uefi_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "flash/families/family.hpp"
#include "flash/families/uefi_sections.hpp"
#include "flash/guards.hpp"

namespace dtdgen::flash {
namespace {

constexpr std::size_t kFileHeaderSize = 24;
constexpr std::size_t kHeaderChecksumAt = 16;
constexpr std::size_t kDataChecksumAt = 17;
constexpr std::size_t kFileTypeAt = 18;
constexpr std::size_t kFileAttributesAt = 19;
constexpr std::size_t kFileLengthAt = 20;
constexpr std::size_t kFileStateAt = 23;

constexpr std::uint8_t kTailOrLarge = 0x01;  // a tail in a volume of revision 1, else a u64 length after the header
constexpr std::uint8_t kLargeAlignment = 0x02;
constexpr std::uint8_t kFixedAddress = 0x04;
constexpr std::uint8_t kHasDataChecksum = 0x40;

enum FileType : std::uint8_t {
  kRawFile = 0x01,
  kFreeformFile = 0x02,
  kSecurityCore = 0x03,
  kPeiCore = 0x04,
  kPeiModule = 0x06,
  kPeiModuleAndDriver = 0x08,
  kVolumeFile = 0x0b,
  kLastFileWithSections = 0x0f,
  kPadFile = 0xf0,
};

constexpr auto kHashFiles = std::to_array<std::string_view>({
    "389CC6F2-1EA8-467B-AB8A-78E769AE2A15",  // Phoenix
    "CBC91F44-A4BC-4A5B-8696-703451D0B053",  // AMI
});

// What a volume's header says of its files.
struct FileSystem {
  explicit FileSystem(const Module& volume)
      : erased((read_u32(volume.whole, 44) & kErasesToOnes) != 0 ? 0xff : 0), is_revision_1(volume.whole[55] == 1) {}

  static constexpr std::uint32_t kErasesToOnes = 0x800;
  std::uint8_t erased;
  bool is_revision_1;
};

// The file at the start of `rest`, with only `whole` and `stored`. Empty if it does not lie within `rest`.
std::optional<Module> file_extent(ByteView rest, const FileSystem& system) {
  const bool is_marked = (rest[kFileAttributesAt] & kTailOrLarge) != 0;
  const bool is_large = is_marked && !system.is_revision_1 && rest.size() >= kFileHeaderSize + 8;
  const std::size_t header = kFileHeaderSize + (is_large ? 8 : 0);
  const std::size_t tail = is_marked && system.is_revision_1 ? 2 : 0;
  const std::size_t size = is_large ? read_u64(rest, kFileHeaderSize) : read_u24(rest, kFileLengthAt);
  if (size < header + tail || size > rest.size()) return std::nullopt;
  return Module{.whole = rest.first(size), .stored = rest.subspan(header, size - header - tail)};
}

bool has_file_at(ByteView content, std::size_t at, const FileSystem& system) {
  return holds(content, at, kFileHeaderSize) && !is_filled_with(content.subspan(at, kFileHeaderSize), system.erased);
}

bool has_tail(const Module& file) {
  return offset_in(file.whole, file.stored) + file.stored.size() < file.whole.size();
}

// The header's checksum leaves out the data checksum and the state. This is 0 if it is right.
std::uint8_t header_checksum_error(ByteView header) {
  return static_cast<std::uint8_t>(byte_sum(header) - header[kDataChecksumAt] - header[kFileStateAt]);
}

void write_file_length(WritableBytes header, std::size_t size) {
  const auto length = static_cast<std::int64_t>(size);
  if (header.size() > kFileHeaderSize) write_uint(header, kFileHeaderSize, 4, length);
  if (header.size() == kFileHeaderSize) write_uint(header, kFileLengthAt, 3, length);
  header[kHeaderChecksumAt] = static_cast<std::uint8_t>(header[kHeaderChecksumAt] - header_checksum_error(header));
}

// A tail is the complement of the two checksums.
void seal_file(const Module& self, WritableBytes whole, ByteView content) {
  if ((whole[kFileAttributesAt] & kHasDataChecksum) != 0)
    whole[kDataChecksumAt] = static_cast<std::uint8_t>(-byte_sum(content));
  if (has_tail(self)) write_uint(whole, whole.size() - 2, 2, read_u16(whole, kHeaderChecksumAt) ^ 0xffffU);
}

// A file without a data checksum has one of these two values in its place.
constexpr std::uint8_t kNoChecksumInRevision1 = 0x5a;
constexpr std::uint8_t kNoChecksum = 0xaa;

void check_file(Module& file) {
  const ByteView header = file.whole.first(offset_in(file.whole, file.stored));
  if (header_checksum_error(header) != 0) file.spoil(Obstacle::Kind::damaged, "the checksum of its header is wrong");
  const std::uint8_t checksum = header[kDataChecksumAt];
  const bool is_right = (header[kFileAttributesAt] & kHasDataChecksum) != 0
                            ? static_cast<std::uint8_t>(byte_sum(file.stored) + checksum) == 0
                            : checksum == kNoChecksumInRevision1 || checksum == kNoChecksum;
  if (!is_right) file.spoil(Obstacle::Kind::damaged, "the checksum of its data is wrong");
  if (has_tail(file) && (read_u16(file.whole, file.whole.size() - 2) ^ read_u16(header, kHeaderChecksumAt)) != 0xffff)
    file.spoil(Obstacle::Kind::damaged, "its tail is wrong");
}

void write_pad_file(WritableBytes space, const FileSystem& system) {
  constexpr std::uint8_t kValidState = 0x07;
  std::ranges::fill(space, system.erased);
  space[kDataChecksumAt] = system.is_revision_1 ? kNoChecksumInRevision1 : kNoChecksum;
  space[kFileTypeAt] = kPadFile;
  space[kFileAttributesAt] = 0;
  space[kFileStateAt] = kValidState ^ system.erased;
  write_file_length(space.first(kFileHeaderSize), space.size());
}

// Of the file's data, from the start of the volume.
std::size_t data_alignment(const Module& file, const FileSystem& system) {
  constexpr std::array kPowers = {0U, 4U, 7U, 9U, 10U, 12U, 15U, 16U};
  constexpr unsigned kFirstLargePower = 17;
  const unsigned attributes = file.whole[kFileAttributesAt];
  const unsigned code = attributes >> 3U & 7U;
  const bool is_large = !system.is_revision_1 && (attributes & kLargeAlignment) != 0;
  return std::max(std::size_t{1} << (is_large ? kFirstLargePower + code : kPowers.at(code)), kFileAlignment);
}

// The first place from `free` on that has the file's alignment, and leaves either no gap or room for a pad file.
std::size_t aligned_place(const Module& file, std::size_t free, const FileSystem& system) {
  const std::size_t data_at = offset_in(file.parent->whole, file.parent->content) + offset_in(file.whole, file.stored);
  const std::size_t alignment = data_alignment(file, system);
  if ((data_at + free) % alignment == 0) return free;
  return align_up(data_at + free + kFileHeaderSize, alignment) - data_at;
}

// Code that runs before there is memory is linked for its address in the flash chip. Any volume may hold such code.
bool may_execute_in_place(const Module& file) {
  constexpr std::array kEarlyCode = {kSecurityCore, kPeiCore, kPeiModule, kPeiModuleAndDriver};
  return std::ranges::count(kEarlyCode, file.whole[kFileTypeAt]) > 0 || holds_pinned_module(file);
}

std::optional<std::string> why_it_must_stay(const Module& file) {
  const std::uint8_t type = file.whole[kFileTypeAt];
  if (file.is_pinned) return "it has a fixed address";
  if (type != kRawFile && type != kFreeformFile && type != kVolumeFile)
    return "it is a driver, and drivers start in the order of their volume";
  if (has_namesake(file)) return "another file has the same GUID";
  return std::nullopt;
}

// A file grows into its padding, or into the free space if it is the last. Else it moves to the free space and leaves a
// pad file, so that no other file moves.
Placement resize_file(const Module& self, Bytes& parent, std::size_t at, const NewData& data) {
  const FileSystem system(*self.parent);
  const WritableBytes content = parent;
  if (may_execute_in_place(self))
    return {std::nullopt, "it must not move, since it may hold code that executes in place"};
  Bytes file = self.whole_with(data.stored);
  if (file.size() >= kLargeLength) return {std::nullopt, "dtdgen does not resize a file of 16 MiB or more"};
  write_file_length(WritableBytes(file).first(offset_in(self.whole, self.stored)), file.size());

  const std::size_t next = std::min(align_up(at + self.whole.size(), kFileAlignment), content.size());
  std::size_t place = at;
  if (at + file.size() > next) {
    const std::size_t free = free_space_at(*self.parent, content);
    if (next != free) {
      if (const auto reason = why_it_must_stay(self)) return {std::nullopt, "it must not move, since " + *reason};
      place = aligned_place(self, free, system);
    }
    if (!is_filled_with(content.subspan(free), system.erased))
      return {std::nullopt, "the free space of its volume holds other data"};
    const std::string too_little = fmt::format("its volume has only {} bytes free", content.size() - free);
    if (place >= free + kLargeLength) return {std::nullopt, too_little};
    if (!holds(content, place, file.size())) return {std::nullopt, too_little, place + file.size() - content.size()};
    if (place > free) write_pad_file(content.subspan(free, place - free), system);
    if (place != at) write_pad_file(content.subspan(at, self.whole.size()), system);
  }
  std::ranges::copy(file, &content[place]);
  return {place};
}

// AMI's "ROM holes" are files that are read by their address.
bool is_rom_hole(std::string_view guid) {
  return guid.starts_with("05CA0") && guid.ends_with("-0FC1-11DC-9011-00173153EBA8");
}

// The data of a file of hashes lies in one raw section, or in no section.
void check_hash_file(Module& file) {
  const bool has_section =
      file.whole[kFileTypeAt] != kRawFile && file.stored.size() >= 4 && read_u24(file.stored, 0) == file.stored.size();
  if (holds_vendor_hashes(file.stored.subspan(has_section ? 4 : 0)))
    file.spoil(Obstacle::Kind::guarded, "it holds the vendor's hashes, which extend Boot Guard");
}

void describe_file(Module& file, const FileSystem& system) {
  const std::string guid = guid_at(file.whole, 0);
  const std::uint8_t type = file.whole[kFileTypeAt];
  file.name = "UEFI file " + guid;
  // The highest bit that is set gives the state; 4 is valid, and 8 valid but marked for an update.
  const unsigned state = file.whole[kFileStateAt] ^ system.erased;
  file.is_free = state < 0x04 || state >= 0x10;
  if (file.is_free) return;
  if (std::ranges::count(kHashFiles, guid) > 0) check_hash_file(file);
  check_file(file);
  file.is_free = type == kPadFile && is_filled_with(file.stored, system.erased);
  if (file.is_free) return;
  file.is_pinned = (file.whole[kFileAttributesAt] & kFixedAddress) != 0 || is_rom_hole(guid);
  file.open = type > kRawFile && type <= kLastFileWithSections ? read_sections : find_volumes;
  file.seal = seal_file;
  file.resize = resize_file;
  if (type == 0 || type > kLastFileWithSections)
    file.forbid(Obstacle::Kind::unsupported, fmt::format("it lies in a UEFI file of the unknown kind {:02X}h", type));
}

}  // namespace

std::vector<Module> read_uefi_files(Module& volume) {
  const FileSystem system(volume);
  std::vector<Module> files;
  for (std::size_t at = 0; has_file_at(volume.content, at, system) && files.size() <= kMostModules;) {
    std::optional<Module> file = file_extent(volume.content.subspan(at), system);
    if (!file) {
      volume.spoil(Obstacle::Kind::damaged, fmt::format("the file at +{:#x} in it has an impossible length",
                                                        offset_in(volume.whole, volume.content) + at));
      break;
    }
    describe_file(*file, system);
    at = align_up(at + file->whole.size(), kFileAlignment);
    files.push_back(std::move(*file));
  }
  return files;
}

std::size_t free_space_at(const Module& volume, ByteView content) {
  const FileSystem system(volume);
  std::size_t at = 0;
  while (has_file_at(content, at, system)) {
    const std::optional<Module> file = file_extent(content.subspan(at), system);
    at = file ? align_up(at + file->whole.size(), kFileAlignment) : content.size();
  }
  return std::min(at, content.size());
}

}  // namespace dtdgen::flash
