// A patch before it is a file. The dry run, the report and the write all come from one list of edits.
#pragma once

#include <string>
#include <vector>

#include "support/bytes.hpp"

namespace dtdgen {

struct Edit {
  std::size_t offset = 0;
  Bytes old_bytes;
  Bytes new_bytes;  // as many
  std::string meaning;
};

// Adds an edit of `file`, unless the bytes are there already.
void add_edit(std::vector<Edit>& edits, ByteView file, std::size_t offset, ByteView new_bytes, std::string meaning);

// Adds the edit of the byte at `checksum_at` after which `size` bytes from `offset` sum to 0, given all earlier edits.
void add_checksum(std::vector<Edit>& edits, ByteView file, std::size_t offset, std::size_t size,
                  std::size_t checksum_at, std::string meaning);

// Throws std::logic_error if an edit does not find its old bytes.
Bytes apply_edits(ByteView file, const std::vector<Edit>& edits);

}  // namespace dtdgen
