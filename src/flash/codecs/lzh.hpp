// LHA's -lh5-, EFI and Tiano compression, which are one format (UEFI Specification, "Compression Algorithm").
//
// Bits run from the most significant, and there is no end mark. A block has a 16-bit count of symbols, three canonical
// Huffman codes, and the symbols. The helper code spells the lengths of the main code. A main symbol below 256 is a
// byte; any other copies (symbol - 253) bytes, and is followed by a distance symbol d: the distance less one is d if
// d < 2, else 2^(d-1) plus d - 1 more bits.
#pragma once

#include <optional>

#include "flash/codecs/codec.hpp"

namespace dtdgen::flash::lzh {

struct Dialect {
  unsigned distance_count_bits;  // of the count that starts the distance code
  std::uint32_t longest_distance;
};
constexpr Dialect kLh5 = {4, 8191};  // and EFI
constexpr Dialect kTiano = {5, 524287};

constexpr unsigned kLongestCode = 16;
constexpr unsigned kHelperSymbols = 19;
constexpr unsigned kHelperCountBits = 5;
constexpr unsigned kHelperSkipAfter = 3;  // after so many of its lengths, 2 bits give a number of zero lengths
constexpr unsigned kMainSymbols = 510;
constexpr unsigned kMainCountBits = 9;
constexpr unsigned kLengthBias = 253;
constexpr unsigned kShortestCopy = 3;
constexpr unsigned kLongestCopy = 256;

std::optional<Bytes> decode(ByteView stream, std::size_t size, const Dialect& dialect);

// A patched module has to fit where the vendor's encoder left no room, so this searches for the cheapest parse and the
// best places to start a block.
Bytes encode(ByteView content, const Dialect& dialect, const CompressRequest& request);

}  // namespace dtdgen::flash::lzh
