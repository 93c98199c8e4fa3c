#include "rompatch/edit.hpp"

#include <algorithm>
#include <stdexcept>

namespace dtdgen {

void add_edit(std::vector<Edit>& edits, ByteView file, std::size_t offset, ByteView new_bytes, std::string meaning) {
  const ByteView old = slice(file, offset, new_bytes.size());
  if (std::equal(old.begin(), old.end(), new_bytes.begin())) return;
  edits.push_back({offset, {old.begin(), old.end()}, {new_bytes.begin(), new_bytes.end()}, std::move(meaning)});
}

void add_checksum(std::vector<Edit>& edits, ByteView file, std::size_t offset, std::size_t size,
                  std::size_t checksum_at, std::string meaning) {
  int sum = byte_sum(slice(file, offset, size));
  for (const Edit& edit : edits) {
    if (edit.offset >= offset && edit.offset < offset + size)
      sum += byte_sum(edit.new_bytes) - byte_sum(edit.old_bytes);
  }
  add_edit(edits, file, checksum_at, Bytes{static_cast<std::uint8_t>(read_u8(file, checksum_at) - sum)},
           std::move(meaning));
}

Bytes apply_edits(ByteView file, const std::vector<Edit>& edits) {
  Bytes patched(file.begin(), file.end());
  for (const Edit& edit : edits) {
    const ByteView found = slice(patched, edit.offset, edit.old_bytes.size());
    if (!std::equal(found.begin(), found.end(), edit.old_bytes.begin())) {
      throw std::logic_error("the edit of " + edit.meaning + " overlaps another");
    }
    std::copy(edit.new_bytes.begin(), edit.new_bytes.end(), &patched[edit.offset]);
  }
  return patched;
}

}  // namespace dtdgen
