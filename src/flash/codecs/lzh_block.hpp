// One block of lzh.hpp's format, given its tokens: its Huffman codes, its size and its bits.
#pragma once

#include <array>
#include <bit>
#include <span>

#include "flash/codecs/lzh.hpp"

namespace dtdgen::flash::lzh {

constexpr unsigned kDistanceSymbols = 20;
constexpr std::size_t kMostBlockTokens = 65535;

// A byte, or a copy.
struct Token {
  std::uint32_t symbol : 9;     // of the main code
  std::uint32_t distance : 23;  // less one

  [[nodiscard]] bool is_copy() const { return symbol >= 256; }
  [[nodiscard]] unsigned length() const { return is_copy() ? symbol - kLengthBias : 1; }
  [[nodiscard]] unsigned distance_symbol() const {
    return 32 - static_cast<unsigned>(std::countl_zero(std::uint32_t{distance}));
  }
};

constexpr Token copy_token(std::size_t length, std::size_t distance_less_one) {
  return {static_cast<std::uint32_t>(length + kLengthBias) & 0x1ffU,
          static_cast<std::uint32_t>(distance_less_one) & 0x7fffffU};
}

constexpr unsigned extra_bits(unsigned distance_symbol) {
  return distance_symbol < 2 ? 0 : distance_symbol - 1;
}

struct SymbolCounts {
  std::array<std::uint32_t, kMainSymbols> main{};
  std::array<std::uint32_t, kDistanceSymbols> distances{};

  void add(std::span<const Token> tokens);
};

// The lengths of a Huffman code. It has two symbols or more, since firmware differs on a code of one.
Bytes code_lengths(std::span<const std::uint32_t> counts);

std::size_t block_bits(const SymbolCounts& counts, const Dialect& dialect);

class BitWriter {
 public:
  void put(unsigned count, std::uint32_t value);  // up to 24 bits
  Bytes finish();

 private:
  Bytes bytes_;
  std::uint32_t window_ = 0;
  unsigned held_ = 0;
};

void write_block(BitWriter& bits, std::span<const Token> tokens, const Dialect& dialect);

}  // namespace dtdgen::flash::lzh
