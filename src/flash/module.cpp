#include "flash/module.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/system.hpp"

namespace dtdgen::flash {

std::size_t Module::offset() const {
  return parent == nullptr ? 0 : offset_in(parent->content, whole);
}

Bytes Module::whole_with(ByteView new_stored) const {
  const std::size_t header_size = offset_in(whole, stored);
  Bytes bytes;
  for (const ByteView piece : {whole.first(header_size), new_stored, whole.subspan(header_size + stored.size())})
    bytes.insert(bytes.end(), piece.begin(), piece.end());
  return bytes;
}

void Module::forbid(Obstacle::Kind kind, std::string cause) {
  if (!obstacle) obstacle = {kind, std::move(cause)};
}

void Module::spoil(Obstacle::Kind kind, std::string cause) {
  if (!fault) fault = {kind, std::move(cause)};
}

void Module::give_up(const std::string& cause) {
  unread = cause;
  spoil(Obstacle::Kind::damaged, cause);
}

std::size_t offset_in(ByteView outer, ByteView inner) {
  return static_cast<std::size_t>(inner.data() - outer.data());
}

std::string stream_place(const Module& compressed) {
  return fmt::format("the {} stream at {}", name_of(compressed.codec), place_of(*compressed.parent, compressed.stored));
}

std::string place_of(const Module& module, ByteView bytes) {
  const Module* space = &module;
  while (space->parent != nullptr && space->buffer.empty()) space = space->parent;
  const std::size_t offset = offset_in(space->content, bytes);
  if (space->parent == nullptr) return fmt::format("{:#x}", offset);
  return fmt::format("+{:#x} of {}", offset, stream_place(*space));
}

const Module& named_around(const Module& module) {
  return module.parent == nullptr || !module.name.empty() ? module : named_around(*module.parent);
}

std::string title_of(const Module& module) {
  const Module& named = named_around(module);
  if (named.parent == nullptr) return "the image";
  return fmt::format("{} at {}", named.name, place_of(*named.parent, named.whole));
}

bool has_namesake(const Module& module) {
  return std::ranges::any_of(module.parent->children, [&](const Module* other) {
    return other != &module && !other->is_free && other->name == module.name;
  });
}

bool holds_pinned_module(const Module& module) {
  return std::ranges::any_of(module.children, [](const Module* child) {
    return child->is_pinned || (!child->is_compressed() && holds_pinned_module(*child));
  });
}

std::optional<std::size_t> find(ByteView bytes, std::string_view signature, std::size_t from) {
  if (from >= bytes.size()) return std::nullopt;
  const std::uint8_t* found = os::search(bytes.subspan(from), as_bytes(signature));
  return found == nullptr ? std::nullopt : std::optional(static_cast<std::size_t>(found - bytes.data()));
}

bool is_filled_with(ByteView bytes, std::uint8_t value) {
  return std::ranges::all_of(bytes, [&](std::uint8_t byte) { return byte == value; });
}

std::size_t read_u24(ByteView bytes, std::size_t offset) {
  return read_u16(bytes, offset) | std::size_t{read_u8(bytes, offset + 2)} << 16U;
}

std::uint64_t read_u64(ByteView bytes, std::size_t offset) {
  return std::uint64_t{read_u32(bytes, offset + 4)} << 32U | read_u32(bytes, offset);
}

std::string guid_at(ByteView bytes, std::size_t offset) {
  const ByteView guid = slice(bytes, offset, 16);
  std::string text = fmt::format("{:08X}-{:04X}-{:04X}", read_u32(guid, 0), read_u16(guid, 4), read_u16(guid, 6));
  for (std::size_t at = 8; at < 16; ++at) text += fmt::format("{}{:02X}", at == 8 || at == 10 ? "-" : "", guid[at]);
  return text;
}

}  // namespace dtdgen::flash
