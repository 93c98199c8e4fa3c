#include "flash/guards.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace dtdgen::flash {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kSha256Size = 32;

bool is_always_a_guard(ByteView /*firmware*/, std::size_t /*at*/) {
  return true;
}

// A range that the vendor's build has not filled in has a size of 0, or is erased.
bool is_hashed_size(ByteView bytes, std::size_t at) {
  return read_u32(bytes, at) != 0 && read_u32(bytes, at) != UINT32_MAX;
}

// Phoenix's "$HASHTBL" has a u32 number of entries. Each is a SHA-256, a u32 address and a u32 size. Empty if the
// entries do not lie within `table`.
std::optional<bool> phoenix_table_has_hashes(ByteView table) {
  constexpr std::size_t kHeaderSize = 12;
  constexpr std::size_t kEntrySize = kSha256Size + 8;
  if (table.size() < kHeaderSize) return std::nullopt;
  const std::size_t count = read_u32(table, 8);
  if (!holds(table, kHeaderSize, count * kEntrySize)) return std::nullopt;
  for (std::size_t i = 1; i <= count; ++i) {
    if (is_hashed_size(table, kHeaderSize + i * kEntrySize - 4)) return true;
  }
  return false;
}

bool is_phoenix_guard(ByteView firmware, std::size_t at) {
  return phoenix_table_has_hashes(firmware.subspan(at)).value_or(false);
}

// Insyde's flash device map:
//
//   header  0 "HFDM"   4 u32 size   8 u32 offset of the entries   12 u32 entry size   16 u8 entry format   17 u8
//   revision entry   0 GUID   16 id   32 u64 offset   40 u64 size   48 u32 attributes   52 SHA-256
//
// The boot block checks the hash of each entry that is not marked as modifiable.
bool is_insyde_guard(ByteView firmware, std::size_t at) {
  constexpr std::size_t kHeaderSize = 28;
  constexpr std::size_t kEntrySize = 52 + kSha256Size;
  constexpr std::uint32_t kModifiable = 1;
  if (!holds(firmware, at, kHeaderSize) || !holds(firmware, at, read_u32(firmware, at + 4))) return false;
  const ByteView map = firmware.subspan(at, read_u32(firmware, at + 4));
  const std::size_t first = read_u32(firmware, at + 8);
  if (first < kHeaderSize || first > map.size()) return false;
  if (read_u32(map, 12) != kEntrySize || map[16] != 0) return true;  // entries of an unknown form may hold hashes
  for (std::size_t entry = first; holds(map, entry, kEntrySize); entry += kEntrySize) {
    if ((read_u32(map, entry + 48) & kModifiable) == 0 && is_hashed_size(map, entry + 40)) return true;
  }
  return false;
}

// Intel's Firmware Interface Table has entries of 16 bytes, each with a u64 address at 0 and its type at 14. The first
// is the header, with their number at 8. It is found by its signature, since an update file need not end where the chip
// does.
constexpr std::size_t kFitEntrySize = 16;
constexpr std::size_t kMostFitEntries = 256;
constexpr std::size_t kFitPointerFromEnd = 0x40;
constexpr std::uint64_t kEndOfChip = std::uint64_t{1} << 32U;
enum FitType : std::uint8_t { kKeyManifest = 0x0b, kBootPolicy = 0x0c, kCseSecureBoot = 0x10 };

// A build without Boot Guard often keeps the entry, and leaves the place of the manifest empty. Where the address
// cannot be followed with certainty, a manifest is assumed.
bool is_placeholder(ByteView firmware, std::size_t fit, std::uint64_t address, std::string_view signature) {
  const std::uint64_t base = kEndOfChip - firmware.size();
  if (address < base || address >= kEndOfChip) return false;
  const bool ends_with_chip =
      firmware.size() >= kFitPointerFromEnd && read_u32(firmware, firmware.size() - kFitPointerFromEnd) == base + fit;
  return ends_with_chip ? !has_signature(firmware, address - base, signature) : !find(firmware, signature);
}

bool is_boot_guard(ByteView firmware, std::size_t fit) {
  const std::size_t count = holds(firmware, fit, kFitEntrySize) ? read_u24(firmware, fit + 8) : 0;
  if (count > kMostFitEntries) return false;
  for (std::size_t i = 1; i < count && holds(firmware, fit + i * kFitEntrySize, kFitEntrySize); ++i) {
    const ByteView entry = firmware.subspan(fit + i * kFitEntrySize, kFitEntrySize);
    const unsigned type = entry[14] & 0x7fU;
    if (type == kCseSecureBoot) return true;
    if (type == kKeyManifest && !is_placeholder(firmware, fit, read_u64(entry, 0), "__KEYM__")) return true;
    if (type == kBootPolicy && !is_placeholder(firmware, fit, read_u64(entry, 0), "__ACBP__")) return true;
  }
  return false;
}

struct GuardMark {
  std::string_view signature;
  std::string_view meaning;
  bool (*is_guard)(ByteView firmware, std::size_t at) = is_always_a_guard;
};
constexpr auto kGuardMarks = std::to_array<GuardMark>({
    {"_FIT_   ", "Boot Guard manifests in its FIT", is_boot_guard},
    {"TCPABIOS", "a signed TCPABIOS table of hashes"},
    {"$HASHTBL", "a table of hashes that extends Boot Guard", is_phoenix_guard},
    {"HFDM", "Insyde's flash device map (HFDM) with hashes of its volumes", is_insyde_guard},
    {"\xadMdtHsh\x15", "a hash of all CBFS file headers, anchored in the boot block"},
    {"$_IFLASH_BIOSCER", "the signature of an Insyde update"},
});

// No real image has a signature this often. Judging every one could take minutes, so the next one counts as a guard.
constexpr int kMostMarksJudged = 64;

std::optional<std::size_t> find_mark(ByteView firmware, const GuardMark& mark) {
  std::optional<std::size_t> at = find(firmware, mark.signature);
  for (int judged = 0; at && judged < kMostMarksJudged && !mark.is_guard(firmware, *at); ++judged)
    at = find(firmware, mark.signature, *at + 1);
  return at;
}

Obstacle guarded_by(const Module& firmware, std::size_t at, std::string_view meaning) {
  return {Obstacle::Kind::guarded,
          fmt::format("the image has {}, at {}", meaning, place_of(firmware, firmware.content.subspan(at)))};
}

}  // namespace

std::optional<Obstacle> find_guard(const Module& firmware) {
  for (const GuardMark& mark : kGuardMarks) {
    if (const auto at = find_mark(firmware.content, mark)) return guarded_by(firmware, *at, mark.meaning);
  }
  for (const Module* outer = &firmware; outer->parent != nullptr; outer = outer->parent) {
    if (holds_certificate(outer->parent->content.first(outer->offset())))
      return Obstacle{Obstacle::Kind::guarded, fmt::format("a signature stands before {}", title_of(*outer))};
  }
  if (has_signature(firmware.content, 0, "MZ"))
    return Obstacle{Obstacle::Kind::unsupported, "the file is a program, which may check the image that it holds"};
  return std::nullopt;
}

bool holds_vendor_hashes(ByteView data) {
  if (is_filled_with(data, 0xff)) return false;
  if (has_signature(data, 0, "$HASHTBL")) return phoenix_table_has_hashes(data).value_or(true);
  const auto has_size_at = [&](std::initializer_list<std::size_t> offsets) {
    return std::ranges::any_of(offsets, [&](std::size_t at) { return is_hashed_size(data, at); });
  };
  // AMI has three forms, which only their length tells apart. These are the offsets of the sizes of their ranges.
  if (data.size() == 36) return has_size_at({32});
  if (data.size() == 80) return has_size_at({36, 76});
  if (data.size() == 112) return has_size_at({44, 48, 52, 60});
  return true;
}

bool holds_certificate(ByteView bytes) {
  // WIN_CERTIFICATE's revision and type, and the start of the GUID for RSA-2048 with SHA-256 or for PKCS #7.
  return find(bytes, "\x00\x02\xf1\x0e\x14\x74\x71\xa7\x16\xc6\x77\x49"sv) ||
         find(bytes, "\x00\x02\xf1\x0e\x9d\xd2\xaf\x4a\xdf\x68\xee\x49"sv);
}

}  // namespace dtdgen::flash
