// AMI 6, AMI 7 and AMIBIOS8. "AMIBIOSC" and four digits start a header of 22 bytes, which ends in the link to the first
// module. From version 7 on, a module has a u32 body length and a u32 checksum before its link.
//
//   0 link   4 u16 body length   6 u8 type   7 u8 flags   8 u16 vendor, u16 device   12 the body
//
// A compressed body is a u32 length that counts these 8 bytes and a spare one, the u32 original length, and LH5.
#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "flash/checksums.hpp"
#include "flash/families/family.hpp"

namespace dtdgen::flash {
namespace {

constexpr std::size_t kAmiHeaderSize = 22;
constexpr std::size_t kAmiModuleHeaderSize = 12;
constexpr std::size_t kAmiPrefixSize = 8;
constexpr std::uint8_t kAmiNotCompressed = 0x80;
constexpr std::uint8_t kAmiMainBios = 0x1b;

struct AmiChain {
  int version = 0;
  std::size_t header = 0;
  std::vector<std::size_t> links = {};  // the offsets of the modules' own links
  bool is_complete = false;

  [[nodiscard]] std::size_t prefix() const { return version >= 7 ? kAmiPrefixSize : 0; }
};

// Empty if the module does not lie within the image.
std::optional<std::size_t> ami_body_size(ByteView bytes, const AmiChain& chain, std::size_t at) {
  if (at < chain.prefix() || !holds(bytes, at, kAmiModuleHeaderSize + 8)) return std::nullopt;
  const bool is_compressed = (bytes[at + 7] & kAmiNotCompressed) == 0;
  std::size_t size = is_compressed ? read_u32(bytes, at + kAmiModuleHeaderSize) : read_u16(bytes, at + 4);
  if (chain.version >= 7) size = read_u32(bytes, at - kAmiPrefixSize);
  return holds(bytes, at + kAmiModuleHeaderSize, size) ? std::optional(size) : std::nullopt;
}

// `offset_of` turns a link into an offset.
template <typename OffsetOf>
AmiChain follow_links(ByteView bytes, AmiChain chain, OffsetOf offset_of) {
  constexpr std::size_t kMostLinks = 1024;
  for (std::size_t at = chain.header + 18; chain.links.size() < kMostLinks; chain.links.push_back(at)) {
    const std::uint32_t link = read_u32(bytes, at);
    chain.is_complete = link % 0x10000 == 0xffff || link / 0x10000 == 0xffff;
    at = offset_of(link);
    if (chain.is_complete || !ami_body_size(bytes, chain, at) || std::ranges::count(chain.links, at) > 0) break;
  }
  return chain;
}

// A link is a real-mode address in a megabyte that ends where the image does. In a larger image it is an offset, from
// the start of the BIOS or of the chip.
AmiChain longest_chain(const Module& firmware, const AmiChain& start) {
  const ByteView bytes = firmware.content;
  const auto real_mode = [&](std::size_t link) {
    return link / 0x10000 * 16 + link % 0x10000 + bytes.size() - 0x100000;
  };
  AmiChain best = follow_links(bytes, start, real_mode);
  for (const std::size_t base : {std::size_t{0}, firmware.offset()}) {
    AmiChain chain = follow_links(bytes, start, [&](std::size_t link) { return link - base; });
    if (std::pair(chain.is_complete, chain.links.size()) > std::pair(best.is_complete, best.links.size()))
      best = std::move(chain);
  }
  return best;
}

Module read_ami_module(ByteView bytes, const AmiChain& chain, std::size_t at) {
  const ByteView body = bytes.subspan(at + kAmiModuleHeaderSize, ami_body_size(bytes, chain, at).value());
  Module module{.name = fmt::format("AMI module {:02X}h", bytes[at + 6]),
                .whole = bytes.subspan(at - chain.prefix(), chain.prefix() + kAmiModuleHeaderSize + body.size()),
                .stored = body};
  if (bytes[at + 6] == kAmiMainBios)
    module.forbid(Obstacle::Kind::unsupported, "it lies in AMI's main module, which has further checksums");
  if ((bytes[at + 7] & kAmiNotCompressed) != 0) return module;
  const std::size_t stream_size = body.size() < 8 ? 0 : read_u32(body, 0);
  if (stream_size <= 8 || stream_size > body.size()) {
    module.give_up(fmt::format("its compressed length is {}, in a body of {} bytes", stream_size, body.size()));
    return module;
  }
  module.stored = body.subspan(8, stream_size - 8);
  module.codec = Codec::lh5;
  module.original_size = read_u32(body, 4);
  module.spare = 1;
  return module;
}

void seal_by_bytes(const Module& /*self*/, WritableBytes whole, ByteView /*content*/) {
  whole[4] = static_cast<std::uint8_t>(whole[4] - byte_sum(whole));
}

void seal_by_dwords(const Module& /*self*/, WritableBytes whole, ByteView /*content*/) {
  write_uint(whole, 4, 4, read_u32(whole, 4) - dword_sum(whole));
}

// A module sums to 0, as dwords or in early AMI 7 as bytes. Returns whether this image does it by dwords.
bool check_module_checksums(std::vector<Module>& modules) {
  const auto by_dwords = [](const Module& each) { return each.whole.size() % 4 == 0 && dword_sum(each.whole) == 0; };
  const bool has_dword_sums = 2 * static_cast<std::size_t>(std::ranges::count_if(modules, by_dwords)) >= modules.size();
  for (Module& module : modules) {
    module.seal = has_dword_sums ? seal_by_dwords : seal_by_bytes;
    if (has_dword_sums ? !by_dwords(module) : byte_sum(module.whole) != 0)
      module.spoil(Obstacle::Kind::damaged, "its checksum is wrong");
  }
  return has_dword_sums;
}

// The dwords from `start`, which is one below the lowest module, to the header's end sum to 0. Of two AMIBIOS8 boards,
// one counts all dwords below too, as if they were erased. The other, with a u32 of 0 where that one has the size of
// the space below, leaves the first out. A module whose own checksum is right leaves this one as it was.
std::optional<Obstacle> check_chain_checksum(const Module& firmware, const AmiChain& chain, std::size_t start) {
  const std::size_t end = chain.header + kAmiHeaderSize;
  const std::uint32_t sum = start < end ? dword_sum(firmware.content.subspan(start, end - start)) : 1;
  const bool counts_below = chain.header < 6 || read_u32(firmware.content, chain.header - 6) != 0;
  if (sum == 0 || (chain.version >= 8 && sum == (counts_below ? start / 4 : read_u32(firmware.content, start))))
    return std::nullopt;
  return Obstacle{Obstacle::Kind::damaged, fmt::format("the checksum of the AMI modules, from {} on, is wrong ({:#x})",
                                                       place_of(firmware, firmware.content.subspan(start)), sum)};
}

Family ami_family(const Module& firmware, const AmiChain& chain) {
  Family family{chain.version == 8 ? "AMIBIOS8" : fmt::format("AMI {}", chain.version)};
  // No known checksum covers what lies below the modules.
  family.loose_end = std::max(std::ranges::min(chain.links), kAmiModuleHeaderSize) - kAmiModuleHeaderSize;
  for (const std::size_t at : chain.links) family.modules.push_back(read_ami_module(firmware.content, chain, at));
  if (chain.version != 7 && chain.version != 8) {
    family.obstacle = {Obstacle::Kind::unsupported, fmt::format("dtdgen does not write {} images", family.name)};
  } else if (!chain.is_complete) {
    family.obstacle = {Obstacle::Kind::damaged,
                       fmt::format("the chain of AMI modules breaks after {}",
                                   place_of(firmware, firmware.content.subspan(chain.links.back())))};
  } else if (std::transform_reduce(family.modules.begin(), family.modules.end(), std::size_t{0}, std::plus(),
                                   [](const Module& module) { return module.whole.size(); }) >
             firmware.content.size()) {
    family.obstacle = {Obstacle::Kind::damaged, "the AMI modules overlap"};
  } else if (check_module_checksums(family.modules)) {
    family.obstacle = check_chain_checksum(firmware, chain, family.loose_end);
  }
  return family;
}

}  // namespace

std::optional<Family> read_ami(const Module& firmware) {
  constexpr int kMostHeadersTried = 16;
  const ByteView bytes = firmware.content;
  std::optional<std::size_t> at;
  for (int tried = 0; tried < kMostHeadersTried; ++tried) {
    at = find(bytes, "AMIBIOSC0", at ? *at + 1 : 0);
    if (!at || !holds(bytes, *at, kAmiHeaderSize)) break;
    const int version = bytes[*at + 9] - '0';
    if (version < 0 || version > 9) continue;
    const AmiChain chain = longest_chain(firmware, {version, *at});
    if (!chain.links.empty()) return ami_family(firmware, chain);
  }
  return std::nullopt;
}

}  // namespace dtdgen::flash
