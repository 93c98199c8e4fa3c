#include "support/bytes.hpp"

#include <fmt/core.h>

#include <stdexcept>

namespace dtdgen {

ByteView as_bytes(std::string_view text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

std::string_view as_text(ByteView bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

bool holds(ByteView bytes, std::size_t offset, std::size_t size) {
  return offset <= bytes.size() && size <= bytes.size() - offset;
}

ByteView slice(ByteView bytes, std::size_t offset, std::size_t size) {
  if (!holds(bytes, offset, size)) {
    throw std::out_of_range(fmt::format("{} bytes at {:#x} lie outside the {} there are", size, offset, bytes.size()));
  }
  return bytes.subspan(offset, size);
}

std::uint8_t read_u8(ByteView bytes, std::size_t offset) {
  return slice(bytes, offset, 1)[0];
}

std::uint16_t read_u16(ByteView bytes, std::size_t offset) {
  const ByteView field = slice(bytes, offset, 2);
  return static_cast<std::uint16_t>(field[0] | field[1] << 8);
}

std::uint32_t read_u32(ByteView bytes, std::size_t offset) {
  const ByteView field = slice(bytes, offset, 4);
  return read_u16(field, 0) | std::uint32_t{read_u16(field, 2)} << 16;
}

void write_uint(std::span<std::uint8_t> bytes, std::size_t offset, std::size_t size, std::int64_t value) {
  slice(bytes, offset, size);
  if (value < 0 || value >> (8 * size) != 0) {
    throw std::out_of_range(fmt::format("{} does not fit in {} bytes", value, size));
  }
  for (std::size_t i = 0; i < size; ++i) bytes[offset + i] = static_cast<std::uint8_t>(value >> (8 * i));
}

Bytes uint_bytes(std::size_t size, std::int64_t value) {
  Bytes bytes(size);
  write_uint(bytes, 0, size, value);
  return bytes;
}

bool has_signature(ByteView bytes, std::size_t offset, std::string_view signature) {
  return holds(bytes, offset, signature.size()) && as_text(bytes.subspan(offset, signature.size())) == signature;
}

std::uint8_t byte_sum(ByteView bytes) {
  unsigned sum = 0;
  for (const std::uint8_t byte : bytes) sum += byte;
  return static_cast<std::uint8_t>(sum);
}

std::string to_hex(ByteView bytes, std::string_view separator) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  std::string text;
  for (const std::uint8_t byte : bytes) {
    if (!text.empty()) text += separator;
    text += kDigits[byte / 16U];
    text += kDigits[byte % 16U];
  }
  return text;
}

}  // namespace dtdgen
