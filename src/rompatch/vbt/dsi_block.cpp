#include "rompatch/vbt/dsi_block.hpp"

#include <fmt/core.h>

namespace dtdgen {
namespace {

constexpr int kLastSequenceVersion = 3;
constexpr int kLastSequenceId = 11;   // MIPI_SEQ_POWER_OFF
constexpr std::uint8_t kEndMark = 0;  // of a sequence's elements, and of an entry's sequences
constexpr std::size_t kSequenceSizeWidth = 4;

// From version 3 on, sequences and elements state their sizes.
bool states_sizes(int version) {
  return version >= kFirstSizedSequenceVersion;
}

// An entry starts with its slot and its size.
std::size_t entry_header_size(int version) {
  return states_sizes(version) ? 5 : 3;
}

// Before version 3 an element's size follows from its kind. Empty for an unknown kind, or where `data` ends too early.
std::optional<std::size_t> implied_element_size(int kind, ByteView data) {
  constexpr std::size_t kGpioSize = 2;
  constexpr std::size_t kI2cHeaderSize = 7;  // its last byte is the length of the payload
  if (kind == kDelayElement) return kDelayElementSize;
  if (kind == kGpioElement) return kGpioSize;
  if (kind == kPacketElement && data.size() >= kPacketHeaderSize)
    return kPacketHeaderSize + read_u16(data, kPacketLengthAt);
  if (kind == kI2cElement && data.size() >= kI2cHeaderSize) return kI2cHeaderSize + data[kI2cHeaderSize - 1];
  return std::nullopt;
}

// Takes the elements and their end mark off the front of `rest`. False where they do not parse.
bool take_elements(ByteView& rest, int version, std::vector<MipiElement>& elements) {
  while (!rest.empty() && rest[0] != kEndMark) {
    const int kind = rest[0];
    const std::size_t header = states_sizes(version) ? 2 : 1;
    if (rest.size() < header) return false;
    const std::optional<std::size_t> size =
        states_sizes(version) ? rest[1] : implied_element_size(kind, rest.subspan(1));
    if (!size || !holds(rest, header, *size)) return false;
    const ByteView data = slice(rest, header, *size);
    elements.push_back({kind, {data.begin(), data.end()}});
    rest = rest.subspan(header + *size);
  }
  if (rest.empty()) return false;
  rest = rest.subspan(1);
  return true;
}

// The same for one sequence, after its id.
bool take_sequence(ByteView& rest, int version, std::vector<MipiElement>& elements) {
  if (!states_sizes(version)) return take_elements(rest, version, elements);
  if (rest.size() < kSequenceSizeWidth || !holds(rest, kSequenceSizeWidth, read_u32(rest, 0))) return false;
  ByteView own = slice(rest, kSequenceSizeWidth, read_u32(rest, 0));
  rest = rest.subspan(kSequenceSizeWidth + own.size());
  return take_elements(own, version, elements) && own.empty();
}

// Fills `entry.sequences`, and returns what stopped that.
std::string read_sequences(ByteView rest, MipiEntry& entry) {
  while (!rest.empty() && rest[0] != kEndMark) {
    MipiSequence sequence{rest[0]};
    rest = rest.subspan(1);
    if (sequence.id > kLastSequenceId) return fmt::format("block 53 has a sequence of the unknown id {}", sequence.id);
    if (!take_sequence(rest, entry.version, sequence.elements))
      return fmt::format("sequence {} of block 53 has an unknown element or a wrong size", sequence.id);
    entry.sequences.push_back(std::move(sequence));
  }
  return rest.empty() ? "the slot's sequences in block 53 have no end" : "";
}

// Fills `entry`, and returns what stopped that.
std::string find_entry(ByteView file, const VbtBlock& block, int slot, MipiEntry& entry) {
  const ByteView data = slice(file, block.offset, block.size);
  if (data.empty()) return "block 53 is empty";
  entry.version = data[0];
  if (entry.version == 0 || entry.version > kLastSequenceVersion)
    return fmt::format("block 53 is of version {}, and only 1 to {} are known", entry.version, kLastSequenceVersion);
  const std::size_t header = entry_header_size(entry.version);
  std::size_t at = states_sizes(entry.version) ? kSizedSequenceHeaderSize : 1;
  if (at > data.size()) return "block 53 ends in its header";
  while (holds(data, at, header)) {
    const std::size_t size = states_sizes(entry.version) ? read_u32(data, at + 1) : read_u16(data, at + 1);
    if (size == 0) break;  // padding
    if (!holds(data, at + header, size)) return fmt::format("block 53's entry for slot {} runs past its end", data[at]);
    if (data[at] == slot) {
      entry.offset = block.offset + at;
      entry.size = header + size;
      return read_sequences(slice(data, at + header, size), entry);
    }
    at += header + size;
  }
  entry.offset = block.offset + at;
  return {};
}

void append_bytes(Bytes& bytes, ByteView more) {
  bytes.insert(bytes.end(), more.begin(), more.end());
}

Bytes encode_sequences(int version, std::span<const MipiSequence> sequences) {
  Bytes bytes;
  for (const MipiSequence& sequence : sequences) {
    Bytes elements;
    for (const MipiElement& element : sequence.elements) {
      append_bytes(elements, uint_bytes(1, element.kind));
      if (states_sizes(version)) append_bytes(elements, uint_bytes(1, std::ssize(element.data)));
      append_bytes(elements, element.data);
    }
    elements.push_back(kEndMark);
    append_bytes(bytes, uint_bytes(1, sequence.id));
    if (states_sizes(version)) append_bytes(bytes, uint_bytes(kSequenceSizeWidth, std::ssize(elements)));
    append_bytes(bytes, elements);
  }
  bytes.push_back(kEndMark);
  return bytes;
}

}  // namespace

MipiEntry read_mipi_entry(ByteView file, const Vbt& vbt, int slot) {
  MipiEntry entry;
  if (const VbtBlock* block = vbt.block(kMipiSequenceBlock)) {
    entry.fault = find_entry(file, *block, slot, entry);
  } else {
    entry.fault = vbt.list_fault;  // which may hide the block
  }
  return entry;
}

std::size_t longest_payload(int version) {
  return states_sizes(version) ? 0xff - kPacketHeaderSize : 0xffff;
}

std::size_t mipi_entry_size(int version, std::span<const MipiSequence> sequences) {
  return entry_header_size(version) + encode_sequences(version, sequences).size();
}

Bytes encode_mipi_entry(int version, int slot, std::span<const MipiSequence> sequences, std::size_t size) {
  const std::size_t header = entry_header_size(version);
  Bytes entry = uint_bytes(1, slot);
  append_bytes(entry, uint_bytes(header - 1, static_cast<std::int64_t>(size - header)));
  append_bytes(entry, encode_sequences(version, sequences));
  entry.resize(size, kEndMark);
  return entry;
}

Bytes encode_mipi_block(int version, ByteView entry) {
  // Where the block has a 32-bit size, real tables leave the header's at 0.
  Bytes block = uint_bytes(1, kMipiSequenceBlock);
  append_bytes(block, uint_bytes(2, states_sizes(version) ? 0 : 1 + std::ssize(entry)));
  append_bytes(block, uint_bytes(1, version));
  if (states_sizes(version)) append_bytes(block, uint_bytes(4, std::ssize(entry)));
  append_bytes(block, entry);
  return block;
}

}  // namespace dtdgen
