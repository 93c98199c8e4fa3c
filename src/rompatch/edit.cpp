#include "rompatch/edit.hpp"

#include <algorithm>
#include <functional>
#include <stdexcept>
#include <utility>

namespace dtdgen {

namespace {

bool lies_within(const Edit& edit, std::size_t offset, std::size_t size) {
  return edit.offset >= offset && edit.offset + edit.old_bytes.size() <= offset + size;
}

bool is_edit_of(const Edit& edit, BitField field) {
  return edit.offset == field.offset && edit.new_bytes.size() == field.size();
}

void apply_edit(Bytes& file, const Edit& edit) {
  if (!std::ranges::equal(slice(file, edit.offset, edit.old_bytes.size()), edit.old_bytes))
    throw std::logic_error("the edit of " + edit.meaning + " overlaps another");
  const auto start = file.begin() + static_cast<std::ptrdiff_t>(edit.offset);
  if (edit.new_bytes.size() == edit.old_bytes.size()) {
    std::ranges::copy(edit.new_bytes, start);
  } else {
    file.insert(file.erase(start, start + std::ssize(edit.old_bytes)), edit.new_bytes.begin(), edit.new_bytes.end());
  }
}

}  // namespace

void add_edit(std::vector<Edit>& edits, ByteView file, std::size_t offset, ByteView new_bytes, std::string meaning) {
  add_splice(edits, file, offset, new_bytes.size(), new_bytes, std::move(meaning));
}

void add_splice(std::vector<Edit>& edits, ByteView file, std::size_t offset, std::size_t old_size, ByteView new_bytes,
                std::string meaning) {
  const ByteView old = slice(file, offset, old_size);
  if (std::ranges::equal(old, new_bytes)) return;
  edits.push_back({offset, {old.begin(), old.end()}, {new_bytes.begin(), new_bytes.end()}, std::move(meaning)});
}

std::size_t resized(std::size_t offset, std::size_t size, const std::vector<Edit>& edits) {
  std::size_t new_size = size;
  for (const Edit& edit : edits) {
    if (lies_within(edit, offset, size)) new_size = new_size - edit.old_bytes.size() + edit.new_bytes.size();
  }
  return new_size;
}

BitField bit_field(std::size_t offset, std::size_t first_bit, int count) {
  return {offset + first_bit / 8, static_cast<int>(first_bit % 8), count};
}

std::uint32_t read_bits(ByteView file, BitField field) {
  std::uint64_t number = 0;
  for (std::size_t i = field.size(); i-- > 0;) number = number << 8U | read_u8(file, field.offset + i);
  return static_cast<std::uint32_t>(number >> field.shift) & field.most();
}

std::uint32_t read_edited_bits(const std::vector<Edit>& edits, ByteView file, BitField field) {
  for (const Edit& edit : edits) {
    if (is_edit_of(edit, field)) return read_bits(edit.new_bytes, {0, field.shift, field.count});
  }
  return read_bits(file, field);
}

void add_bits_edit(std::vector<Edit>& edits, ByteView file, BitField field, std::uint32_t number,
                   const std::string& meaning) {
  if (number > field.most()) throw std::out_of_range(meaning + " does not fit its field");
  const auto earlier = std::ranges::find_if(edits, [&](const Edit& edit) { return is_edit_of(edit, field); });
  const ByteView now = earlier != edits.end() ? ByteView(earlier->new_bytes) : slice(file, field.offset, field.size());
  const std::uint64_t change = std::uint64_t{read_edited_bits(edits, file, field) ^ number} << field.shift;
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
    if (lies_within(edit, offset, size)) sum += byte_sum(edit.new_bytes) - byte_sum(edit.old_bytes);
  }
  add_edit(edits, file, checksum_at, Bytes{static_cast<std::uint8_t>(read_u8(file, checksum_at) - sum)},
           std::move(meaning));
}

Bytes apply_edits(ByteView file, const std::vector<Edit>& edits) {
  Bytes patched(file.begin(), file.end());
  std::vector<const Edit*> splices;
  for (const Edit& edit : edits) {
    if (edit.new_bytes.size() == edit.old_bytes.size()) {
      apply_edit(patched, edit);
    } else {
      splices.push_back(&edit);
    }
  }
  // The last in the file goes first, so that the offsets of the others still hold.
  std::ranges::sort(splices, std::greater(),
                    [](const Edit* edit) { return std::pair(edit->offset, edit->old_bytes.size()); });
  for (const Edit* edit : splices) apply_edit(patched, *edit);
  return patched;
}

}  // namespace dtdgen
