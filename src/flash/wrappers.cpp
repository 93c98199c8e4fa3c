#include "flash/wrappers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace dtdgen::flash {
namespace {

constexpr std::size_t kCapsuleHeaderSize = 28;  // GUID, u32 header size, u32 flags, u32 size with the header

struct CapsuleKind {
  std::string_view guid;
  bool is_signed = false;
  bool is_aptio = false;  // a u16 after the standard header is the body's offset
  std::size_t size_at = 24;
};
constexpr auto kCapsuleKinds = std::to_array<CapsuleKind>({
    {"3B6686BD-0D76-4030-B70E-B5519E2FC5A0"},
    {"539182B9-ABB5-4391-B69A-E3A943F72FCC"},                    // Intel
    {"E20BAFD3-9914-4F4F-9537-3129E090EB3C"},                    // Lenovo
    {"25B5FE76-8243-4A5C-A9BD-7EE3246198B5"},                    // Lenovo
    {"3BE07062-1D51-45D2-832B-F093257ED461", false, false, 20},  // Toshiba
    {"6DCBD5ED-E82D-4C44-BDA1-7194199AD92A", true},              // Firmware Management Protocol
    {"14EEBB90-890A-43DB-AED1-5D3C4588A418", false, true},
    {"4A3CA68B-7723-48FB-803D-578CC1FEC44D", true, true},
});

std::optional<Module> capsule_body(Module& outer) {
  const ByteView bytes = outer.content;
  if (bytes.size() < kCapsuleHeaderSize + 2) return std::nullopt;
  const auto* kind = std::ranges::find(kCapsuleKinds, guid_at(bytes, 0), &CapsuleKind::guid);
  if (kind == kCapsuleKinds.end()) return std::nullopt;
  const std::size_t start = kind->is_aptio ? read_u16(bytes, kCapsuleHeaderSize) : read_u32(bytes, 16);
  const std::size_t size = read_u32(bytes, kind->size_at);
  if (kind->is_signed) outer.forbid(Obstacle::Kind::guarded, "the image is a signed capsule");
  if (size != bytes.size()) {
    outer.forbid(Obstacle::Kind::damaged,
                 fmt::format("the capsule's header says {} bytes, but the file has {}: it is cut short, or something "
                             "such as a signature follows",
                             size, bytes.size()));
  }
  const std::size_t end = size > start ? std::min(size, bytes.size()) : bytes.size();
  if (start < kCapsuleHeaderSize || start >= end) {
    outer.forbid(Obstacle::Kind::damaged, fmt::format("the capsule's header puts its body at {:#x}", start));
    return std::nullopt;
  }
  const ByteView body = bytes.subspan(start, end - start);
  return Module{.name = "the capsule's body", .whole = body, .stored = body};
}

struct Region {
  std::size_t start = 0;
  std::size_t end = 0;  // 0 if the region is not in use
};

struct Descriptor {
  Region bios;
  Region management_engine;
  std::size_t chip_size = 0;  // at least
};

// The signature is at 16, or at 0 on ICH8. The map after it leads to a list of regions, each a u16 first and a u16 last
// page: the descriptor itself, BIOS, Management Engine, Ethernet and platform data. Only later chipsets have more.
std::optional<Descriptor> read_descriptor(ByteView bytes) {
  constexpr std::string_view kSignature = "\x5a\xa5\xf0\x0f";
  constexpr std::size_t kPage = 4096;
  constexpr std::size_t kPageMask = 0x7fff;
  constexpr std::size_t kRegions = 5;
  const std::size_t at = has_signature(bytes, 0, kSignature) ? 0 : 16;
  if (!has_signature(bytes, at, kSignature) || !holds(bytes, at, 8)) return std::nullopt;
  const std::size_t list = read_u8(bytes, at + 6) * std::size_t{16};
  if (!holds(bytes, list, 4 * kRegions)) return std::nullopt;
  std::array<Region, kRegions> regions;
  for (std::size_t i = 0; i < kRegions; ++i) {
    const std::size_t first = read_u16(bytes, list + 4 * i) & kPageMask;
    const std::size_t last = read_u16(bytes, list + 4 * i + 2) & kPageMask;
    if (first <= last && last != 0 && first != kPageMask) regions.at(i) = {first * kPage, (last + 1) * kPage};
  }
  return Descriptor{regions[1], regions[2], std::ranges::max(regions, {}, &Region::end).end};
}

std::optional<Module> bios_region(Module& outer, Tree& tree) {
  const ByteView bytes = outer.content;
  const std::optional<Descriptor> descriptor = read_descriptor(bytes);
  if (!descriptor) return std::nullopt;
  Region bios = descriptor->bios;
  // Gigabyte gives the whole chip as the BIOS region. It really starts after the Management Engine.
  if (bios.start == 0) bios.start = descriptor->management_engine.end;
  if (descriptor->chip_size > bytes.size())
    tree.short_dump = {bytes.size(), descriptor->chip_size, bios.end > bytes.size()};
  if (bios.end > bytes.size()) {
    outer.forbid(Obstacle::Kind::damaged,
                 fmt::format("the flash descriptor puts the BIOS region at {:#x}-{:#x}, but {:#x} bytes are there: the "
                             "dump may be of one chip of two",
                             bios.start, bios.end, bytes.size()));
    return std::nullopt;
  }
  if (bios.start == 0 || bios.start >= bios.end) {
    outer.forbid(Obstacle::Kind::unsupported, "the flash descriptor does not say where the BIOS region starts");
    return std::nullopt;
  }
  const ByteView region = bytes.subspan(bios.start, bios.end - bios.start);
  return Module{.name = "the BIOS region", .whole = region, .stored = region};
}

}  // namespace

std::optional<Module> unwrap(Module& outer, Tree& tree) {
  std::optional<Module> inner = capsule_body(outer);
  const bool is_capsule = inner.has_value();
  if (!is_capsule) inner = bios_region(outer, tree);
  if (inner || read_descriptor(outer.content)) tree.wrappers.emplace_back(is_capsule ? "capsule" : "flash descriptor");
  if (inner) outer.loose_end = 0;
  return inner;
}

}  // namespace dtdgen::flash
