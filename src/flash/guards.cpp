#include "flash/guards.hpp"

#include <fmt/core.h>

#include <array>

namespace dtdgen::flash {
namespace {

using namespace std::string_view_literals;

struct GuardMark {
  std::string_view bytes;
  std::string_view meaning;
};
constexpr auto kGuardMarks = std::to_array<GuardMark>({
    {"TCPABIOS", "a signed TCPABIOS table of hashes"},
    {"$HASHTBL", "a table of hashes that extends Boot Guard"},
    {"\xadMdtHsh\x15", "a hash of all CBFS file headers, anchored in the boot block"},
    {"$_IFLASH_BIOSCER", "the signature of an Insyde update"},
});

// Intel's Firmware Interface Table has entries of 16 bytes, each with its type at 14. The first is the header, with
// their number at 8. It is found by its signature, since an update file need not end where the chip does.
std::optional<std::size_t> find_boot_guard(ByteView bytes) {
  constexpr std::size_t kEntrySize = 16;
  constexpr std::string_view kSignature = "_FIT_   ";
  for (auto at = find(bytes, kSignature); at && holds(bytes, *at, kEntrySize); at = find(bytes, kSignature, *at + 1)) {
    const std::size_t entries = read_u32(bytes, *at + 8);
    for (std::size_t i = 1; entries <= 256 && i < entries && holds(bytes, *at + i * kEntrySize, kEntrySize); ++i) {
      const unsigned type = read_u8(bytes, *at + i * kEntrySize + 14) & 0x7fU;
      if (type == 0x0b || type == 0x0c || type == 0x10) return at;  // key manifest, boot policy, CSE secure boot
    }
  }
  return std::nullopt;
}

Obstacle guarded_by(const Module& firmware, std::size_t at, std::string_view meaning) {
  return {Obstacle::Kind::guarded,
          fmt::format("the image has {}, at {}", meaning, place_of(firmware, firmware.content.subspan(at)))};
}

}  // namespace

std::optional<Obstacle> find_guard(const Module& firmware) {
  if (const auto at = find_boot_guard(firmware.content))
    return guarded_by(firmware, *at, "Boot Guard manifests in its FIT");
  for (const GuardMark& mark : kGuardMarks) {
    if (const auto at = find(firmware.content, mark.bytes)) return guarded_by(firmware, *at, mark.meaning);
  }
  for (const Module* outer = &firmware; outer->parent != nullptr; outer = outer->parent) {
    if (holds_certificate(outer->parent->content.first(outer->offset())))
      return Obstacle{Obstacle::Kind::guarded, fmt::format("a signature stands before {}", title_of(*outer))};
  }
  if (has_signature(firmware.content, 0, "MZ"))
    return Obstacle{Obstacle::Kind::unsupported, "the file is a program, which may check the image that it holds"};
  return std::nullopt;
}

bool holds_certificate(ByteView bytes) {
  // WIN_CERTIFICATE's revision and type, and the start of the GUID for RSA-2048 with SHA-256 or for PKCS #7.
  return find(bytes, "\x00\x02\xf1\x0e\x14\x74\x71\xa7\x16\xc6\x77\x49"sv) ||
         find(bytes, "\x00\x02\xf1\x0e\x9d\xd2\xaf\x4a\xdf\x68\xee\x49"sv);
}

}  // namespace dtdgen::flash
