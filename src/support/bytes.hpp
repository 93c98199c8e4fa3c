// Bounds-checked access to binary data. Integers are little-endian.
// A parser asks holds() first and names the cause itself; a read or write that is out of bounds all the same throws
// std::out_of_range, so that a missed check is an error message and never a wrong byte.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace dtdgen {

using Bytes = std::vector<std::uint8_t>;
using ByteView = std::span<const std::uint8_t>;

ByteView as_bytes(std::string_view text);
std::string_view as_text(ByteView bytes);

bool holds(ByteView bytes, std::size_t offset, std::size_t size);
ByteView slice(ByteView bytes, std::size_t offset, std::size_t size);
std::uint8_t read_u8(ByteView bytes, std::size_t offset);
std::uint16_t read_u16(ByteView bytes, std::size_t offset);
std::uint32_t read_u32(ByteView bytes, std::size_t offset);

// Stores `value` in `size` bytes (1 to 4). A value that does not fit throws: nothing is ever masked.
void write_uint(std::span<std::uint8_t> bytes, std::size_t offset, std::size_t size, std::int64_t value);
// `value` as `size` bytes, with the same check.
Bytes uint_bytes(std::size_t size, std::int64_t value);

bool has_signature(ByteView bytes, std::size_t offset, std::string_view signature);
// The sum modulo 256.
std::uint8_t byte_sum(ByteView bytes);
// Lower-case hex digits, with `separator` between bytes.
std::string to_hex(ByteView bytes, std::string_view separator = "");

}  // namespace dtdgen
