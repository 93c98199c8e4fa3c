// Phoenix's chain of modules, in an image that ends at 4 GiB. The u32 at "BCPSYS" + 77h is the first one's address.
//
//   0 u32 next   4 00 31 31   7 u8 index   8 type letter   9 u8 header length   10 u8 method
//   15 u32 original length   19 u32 stored length   23 u32 address of the next fragment, if it is one
//
// A fragment is a u32 address of the next, a byte, a u32 length and the data. LH5 data starts with a u32 of its own.
// The modules have no checksums, but most images have a signed table of their hashes, so none is written.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "flash/families/family.hpp"
#include "support/text.hpp"

namespace dtdgen::flash {
namespace {

constexpr std::size_t kPhoenixHeaderSize = 27;
constexpr std::size_t kPhoenixBank = 0x10000;
constexpr std::uint8_t kPhoenixLh5 = 5;

std::size_t phoenix_offset(ByteView bytes, std::size_t address) {
  return address + bytes.size() - (std::size_t{1} << 32U);
}

bool is_phoenix_module(ByteView bytes, std::size_t at) {
  return holds(bytes, at, kPhoenixHeaderSize) &&
         has_signature(bytes, at + 4,
                       {"\0"
                        "11",
                        3}) &&
         bytes[at + 9] >= kPhoenixHeaderSize && holds(bytes, at + bytes[at + 9], read_u32(bytes, at + 19));
}

// `seen` keeps a chain from running in a circle, and `budget` two chains from sharing their bytes.
void join_fragments(ByteView bytes, std::size_t at, Module& module, std::set<std::size_t>& seen, std::size_t& budget) {
  for (; holds(bytes, at, 9) && seen.size() <= kMostModules && seen.insert(at).second;
       at = phoenix_offset(bytes, read_u32(bytes, at))) {
    const std::size_t size = read_u32(bytes, at + 5);
    const ByteView start = module.buffer.empty() ? module.stored : ByteView();
    if (!holds(bytes, at + 9, size) || start.size() + size > budget) return;
    budget -= start.size() + size;
    for (const ByteView piece : {start, bytes.subspan(at + 9, size)})
      module.buffer.insert(module.buffer.end(), piece.begin(), piece.end());
  }
}

std::vector<Module> follow_phoenix_chain(ByteView bytes, std::size_t at) {
  std::vector<Module> modules;
  std::set<std::size_t> seen;
  std::size_t budget = bytes.size();
  for (; is_phoenix_module(bytes, at) && seen.size() <= kMostModules && seen.insert(at).second;
       at = phoenix_offset(bytes, read_u32(bytes, at))) {
    const ByteView whole = bytes.subspan(at, bytes[at + 9] + std::size_t{read_u32(bytes, at + 19)});
    const std::string name = fmt::format("Phoenix module {}{}", printable(as_text(whole.subspan(8, 1))), whole[7]);
    Module& module = modules.emplace_back(Module{.name = name, .whole = whole, .stored = whole.subspan(whole[9])});
    if (whole[10] == 0) continue;
    if (whole[10] != kPhoenixLh5 || module.stored.size() < 4) {
      module.unread = fmt::format("it is compressed with Phoenix's method {}", whole[10]);
      continue;
    }
    module.stored = module.stored.subspan(4);
    module.codec = Codec::lh5;
    module.original_size = read_u32(whole, 15);
    join_fragments(bytes, phoenix_offset(bytes, read_u32(whole, 23)), module, seen, budget);
  }
  return modules;
}

}  // namespace

std::optional<Family> read_phoenix(const Module& firmware) {
  constexpr std::size_t kFirstModuleAt = 0x77;
  const ByteView bytes = firmware.content;
  const std::optional<std::size_t> mark = find(bytes, "BCPSYS");
  if (!mark || !holds(bytes, *mark + kFirstModuleAt, 4)) return std::nullopt;
  const std::size_t address = read_u32(bytes, *mark + kFirstModuleAt);
  Family family{.name = "Phoenix",
                .obstacle = Obstacle{Obstacle::Kind::unsupported, "dtdgen does not write Phoenix images"}};
  // A flasher's file has a trailer from a 64 KiB boundary on.
  for (std::size_t end = bytes.size(); end > *mark && family.modules.empty();
       end = (end - 1) / kPhoenixBank * kPhoenixBank)
    family.modules = follow_phoenix_chain(bytes.first(end), phoenix_offset(bytes.first(end), address));
  if (!family.modules.empty()) return family;
  if (address != 0 || !find(bytes, "BCPFFV")) return std::nullopt;
  family.name = "Phoenix FFV";
  family.modules.push_back({.whole = bytes.subspan(*mark, 6), .unread = "dtdgen does not read Phoenix FFV modules"});
  return family;
}

}  // namespace dtdgen::flash
