#include "rompatch/edit.hpp"

#include <algorithm>
#include <stdexcept>

namespace dtdgen {

void add_edit(std::vector<Edit>& edits, ByteView file, std::size_t offset, ByteView new_bytes, std::string meaning) {
  const ByteView old = slice(file, offset, new_bytes.size());
  if (std::equal(old.begin(), old.end(), new_bytes.begin())) return;
  edits.push_back({offset, {old.begin(), old.end()}, {new_bytes.begin(), new_bytes.end()}, std::move(meaning)});
}

BitField bit_field(std::size_t offset, std::size_t first_bit, int count) {
  return {offset + first_bit / 8, static_cast<int>(first_bit % 8), count};
}

std::uint32_t read_bits(ByteView file, BitField field) {
  std::uint32_t number = 0;
  for (std::size_t i = field.size(); i-- > 0;) number = number << 8U | read_u8(file, field.offset + i);
  return number >> field.shift & field.most();
}

void add_bits_edit(std::vector<Edit>& edits, ByteView file, BitField field, std::uint32_t number,
                   const std::string& meaning) {
  if (number > field.most()) throw std::out_of_range(meaning + " does not fit its field");
  const auto earlier = std::find_if(edits.begin(), edits.end(), [&](const Edit& edit) {
    return edit.offset == field.offset && edit.new_bytes.size() == field.size();
  });
  const ByteView now = earlier != edits.end() ? ByteView(earlier->new_bytes) : slice(file, field.offset, field.size());
  const std::uint32_t change = (read_bits(now, {0, field.shift, field.count}) ^ number) << field.shift;
  if (change == 0) return;
  Bytes bytes(now.begin(), now.end());
  for (std::size_t i = 0; i < bytes.size(); ++i) bytes[i] ^= static_cast<std::uint8_t>(change >> (8 * i));
  if (earlier == edits.end()) return add_edit(edits, file, field.offset, bytes, meaning);
  earlier->new_bytes = bytes;
  earlier->meaning += "; " + meaning;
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
