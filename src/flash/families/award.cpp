// Award's modules are LHA members of level 1, one after another:
//
//   0 u8 header length H   1 u8 checksum of the next H bytes   2 "-lh5-"   7 u32 compressed length   11 u32 original
//   length 17 u16 type   20 u8 level   21 u8 name length   22 name, CRC-16 of the content, 3 more bytes   H + 2 the
//   stream
//
// The 4 KiB page with the first "*BBSS*" ends in two checksums over the modules, which the boot block checks. The rule
// of the second differs between images. So the bytes of a changed module are made to add up as before, and both stay
// right.
#include <fmt/core.h>

#include "flash/checksums.hpp"
#include "flash/families/family.hpp"
#include "support/text.hpp"

namespace dtdgen::flash {
namespace {

constexpr std::size_t kLhaNameAt = 22;
constexpr std::size_t kAwardBank = 0x10000;
constexpr std::uint16_t kAwardSystemModule = 0x5000;

std::size_t lha_crc_at(ByteView member) {
  return kLhaNameAt + read_u8(member, kLhaNameAt - 1);
}

std::uint8_t lha_header_checksum(ByteView member) {
  return byte_sum(slice(member, 2, read_u8(member, 0)));
}

// The member's last byte, which the stream leaves free, takes up the difference.
void seal_member(const Module& self, WritableBytes member, ByteView content) {
  write_uint(member, lha_crc_at(member), 2, crc16(content));
  member[1] = lha_header_checksum(member);
  member.back() = static_cast<std::uint8_t>(member.back() + byte_sum(self.whole) - byte_sum(member));
}

std::vector<Module> check_member(Module& self) {
  if (crc16(self.content) != read_u16(self.whole, lha_crc_at(self.whole)))
    self.spoil(Obstacle::Kind::damaged, "its CRC is wrong");
  return {};
}

// `rest` starts two bytes before a "-lh".
std::optional<Module> read_member(ByteView rest) {
  if (rest.size() < kLhaNameAt || rest[6] != '-' || rest[20] > 1) return std::nullopt;
  const std::size_t header = rest[0] + std::size_t{2};
  if (header != lha_crc_at(rest) + (rest[20] == 0 ? 2 : 5) || header > rest.size()) return std::nullopt;
  const ByteView whole = rest.first(std::min(header + read_u32(rest, 7), rest.size()));
  Module module{.name = "Award module " + quote(as_text(slice(rest, kLhaNameAt, rest[kLhaNameAt - 1]))),
                .whole = whole,
                .stored = whole.subspan(header),
                .codec = rest[5] == '0' ? Codec::none : Codec::lh5,
                .original_size = read_u32(rest, 11),
                .spare = 1,
                .open = check_member,
                .seal = seal_member};
  if (module.stored.size() != read_u32(rest, 7)) module.give_up("the image ends inside it");
  if (lha_header_checksum(rest) != rest[1])
    module.spoil(Obstacle::Kind::damaged, "the checksum of its header is wrong");
  if (rest[5] != '0' && rest[5] != '5') module.unread = "it is compressed with " + quote(as_text(rest.subspan(2, 5)));
  if (!module.is_compressed())
    module.forbid(Obstacle::Kind::unsupported,
                  "an Award module that is not compressed has no spare byte to keep its checksum");
  if (read_u16(rest, 17) == kAwardSystemModule)
    module.forbid(Obstacle::Kind::unsupported, "it lies in Award's system module, which has further checksums");
  return module;
}

std::optional<Obstacle> check_outer_checksum(const Module& firmware, std::size_t first) {
  const ByteView bytes = firmware.content;
  const std::optional<std::size_t> mark = find(bytes, "*BBSS*");
  const std::size_t at = (mark.value_or(0) | 0xfffU) - 1;
  if (!mark || at < first || !holds(bytes, at, 2)) {
    return Obstacle{Obstacle::Kind::unsupported,
                    "the image has no *BBSS* page after its modules, so its outer checksums are unknown"};
  }
  const std::uint8_t sum = byte_sum(bytes.subspan(first, at - first));
  if (sum == bytes[at]) return std::nullopt;
  if (bytes[at] == 0xff) {
    return Obstacle{
        Obstacle::Kind::unsupported,
        fmt::format("the image keeps no checksum of its modules at {} (that byte is FFh), so dtdgen does not "
                    "know how its boot block checks them",
                    place_of(firmware, bytes.subspan(at)))};
  }
  return Obstacle{Obstacle::Kind::damaged,
                  fmt::format("the checksum of the Award modules is {:#04x}, but the byte at {} "
                              "says {:#04x}",
                              sum, place_of(firmware, bytes.subspan(at)), bytes[at])};
}

}  // namespace

std::optional<Family> read_award(const Module& firmware) {
  const ByteView bytes = firmware.content;
  Family family{.name = "Award", .loose_end = Module::kAll, .keeps_byte_sum = true};
  for (auto at = find(bytes, "-lh", 2); at && family.modules.size() <= kMostModules;) {
    std::optional<Module> module = read_member(bytes.subspan(*at - 2));
    at = find(bytes, "-lh", *at + (module ? module->whole.size() : 1));
    if (module) family.modules.push_back(std::move(*module));
  }
  if (family.modules.empty()) return std::nullopt;
  family.obstacle = check_outer_checksum(firmware, offset_in(bytes, family.modules.front().whole));
  // No checksum covers the boot block at the end, so only the length shows that it is cut.
  if (!family.obstacle && bytes.size() % kAwardBank != 0) {
    family.obstacle = {Obstacle::Kind::damaged,
                       fmt::format("the image has {} bytes, which is no whole number of 64 KiB banks: it is cut short, "
                                   "or has something added",
                                   bytes.size())};
  }
  return family;
}

}  // namespace dtdgen::flash
