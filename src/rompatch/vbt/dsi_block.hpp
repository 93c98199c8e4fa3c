// Block 53, struct bdb_mipi_sequence: for each DSI panel, sequences of elements. It is read as Linux's
// parse_mipi_sequence() reads it. What the elements mean is in dsi_sequence.hpp.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "rompatch/vbt/vbt.hpp"

namespace dtdgen {

// enum mipi_seq_element
enum MipiElementKind { kPacketElement = 1, kDelayElement, kGpioElement, kI2cElement, kSpiElement, kPmicElement };

// A packet element's data: flags, the DSI data type, a 16-bit length and the payload.
constexpr std::size_t kPacketFlagsAt = 0;
constexpr std::size_t kPacketTypeAt = 1;
constexpr std::size_t kPacketLengthAt = 2;
constexpr std::size_t kPacketHeaderSize = 4;
constexpr std::size_t kDelayElementSize = 4;  // microseconds

struct MipiElement {
  int kind = 0;
  Bytes data;
};

struct MipiSequence {
  int id = 0;  // enum mipi_seq
  std::vector<MipiElement> elements = {};
};

// One slot's part of the block.
struct MipiEntry {
  int version = 0;         // of the block; 0 where the VBT has none
  std::size_t offset = 0;  // of the entry's header in the file; for a slot that has none, of the end of the others
  std::size_t size = 0;    // with that header; 0 for a slot that has none
  std::vector<MipiSequence> sequences = {};
  std::string fault = {};  // why they cannot be read, if so
};

MipiEntry read_mipi_entry(ByteView file, const Vbt& vbt, int slot);

// The most bytes of a packet's payload.
std::size_t longest_payload(int version);

// The size of the shortest entry that holds those sequences, and such an entry filled up to `size`.
std::size_t mipi_entry_size(int version, std::span<const MipiSequence> sequences);
Bytes encode_mipi_entry(int version, int slot, std::span<const MipiSequence> sequences, std::size_t size);
// A whole block, with its id and size, around one entry.
Bytes encode_mipi_block(int version, ByteView entry);

}  // namespace dtdgen
