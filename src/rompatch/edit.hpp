// A patch before it is a file. The dry run, the report and the write all come from one list of edits.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "support/bytes.hpp"

namespace dtdgen {

struct Edit {
  std::size_t offset = 0;  // in the file as it was before any edit
  Bytes old_bytes;
  Bytes new_bytes;  // where these are more or fewer, the rest of the file moves
  std::string meaning;
};

// Adds an edit of `file`, unless the bytes are there already.
void add_edit(std::vector<Edit>& edits, ByteView file, std::size_t offset, ByteView new_bytes, std::string meaning);

// The same for `old_size` bytes, which may be another number than the new ones.
void add_splice(std::vector<Edit>& edits, ByteView file, std::size_t offset, std::size_t old_size, ByteView new_bytes,
                std::string meaning);

// The length that `size` bytes from `offset` have after the edits. What is inserted at their end counts as theirs.
std::size_t resized(std::size_t offset, std::size_t size, const std::vector<Edit>& edits);

// Up to 32 bits of a little-endian number.
struct BitField {
  std::size_t offset = 0;  // of the byte with the lowest of them
  int shift = 0;           // 0 to 7
  int count = 0;

  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(shift + count + 7) / 8; }
  [[nodiscard]] std::uint32_t most() const { return static_cast<std::uint32_t>((std::uint64_t{1} << count) - 1); }
};

BitField bit_field(std::size_t offset, std::size_t first_bit, int count);
std::uint32_t read_bits(ByteView file, BitField field);
// As the field will be, given the earlier edits of exactly its bytes.
std::uint32_t read_edited_bits(const std::vector<Edit>& edits, ByteView file, BitField field);
// Edits of fields that lie in the same bytes become one. Throws std::out_of_range for a number that does not fit.
void add_bits_edit(std::vector<Edit>& edits, ByteView file, BitField field, std::uint32_t number,
                   const std::string& meaning);

// Adds the edit of the byte at `checksum_at` after which `size` bytes from `offset` sum to 0, given all earlier edits.
void add_checksum(std::vector<Edit>& edits, ByteView file, std::size_t offset, std::size_t size,
                  std::size_t checksum_at, std::string meaning);

// Throws std::logic_error if an edit does not find its old bytes.
Bytes apply_edits(ByteView file, const std::vector<Edit>& edits);

}  // namespace dtdgen
