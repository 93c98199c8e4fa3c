// LZMA's range coder and its model, as in the LZMA SDK's lzma-specification.txt. One model serves both directions: a
// coder's bit() is given the bit to write, and returns the bit that was read or written.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <utility>
#include <vector>

#include "support/bytes.hpp"

namespace dtdgen::flash {

constexpr std::uint32_t kRangeTop = 1U << 24U;

// Of a 0, in 11 bits.
struct Probability {
  std::uint16_t value = 1024;

  // Narrows the range to the side of `bound` that the bit is on.
  void learn(unsigned bit, std::uint32_t bound, std::uint32_t& range) {
    range = bit == 0 ? bound : range - bound;
    value = static_cast<std::uint16_t>(bit == 0 ? value + ((2048 - value) >> 5) : value - (value >> 5));
  }
};

class RangeDecoder {
 public:
  explicit RangeDecoder(ByteView stream) : stream_(stream) {
    for (int i = 0; i < 5; ++i) shift();
  }
  unsigned bit(Probability& probability, unsigned /*bit*/) {
    const std::uint32_t bound = (range_ >> 11U) * probability.value;
    const unsigned bit = code_ >= bound ? 1 : 0;
    probability.learn(bit, bound, range_);
    return settle(bit, bound);
  }
  unsigned even_bit(unsigned /*bit*/) {
    range_ /= 2;
    return settle(code_ >= range_ ? 1 : 0, range_);
  }
  [[nodiscard]] std::size_t bytes_read() const { return next_; }

 private:
  void shift() { code_ = code_ << 8U | (next_ < stream_.size() ? stream_[next_++] : 0U); }
  unsigned settle(unsigned bit, std::uint32_t bound) {
    code_ -= bit * bound;
    for (; range_ < kRangeTop; range_ <<= 8U) shift();
    return bit;
  }

  ByteView stream_;
  std::size_t next_ = 0;
  std::uint32_t range_ = UINT32_MAX;
  std::uint32_t code_ = 0;
};

class RangeEncoder {
 public:
  unsigned bit(Probability& probability, unsigned bit) {
    const std::uint32_t bound = (range_ >> 11U) * probability.value;
    probability.learn(bit, bound, range_);
    return settle(bit, bound);
  }
  unsigned even_bit(unsigned bit) {
    range_ /= 2;
    return settle(bit, range_);
  }
  void finish() {
    for (int i = 0; i < 5; ++i) shift();
  }
  [[nodiscard]] std::size_t size() const { return output.size() + held_; }
  // Also counts the part of a byte that the range has used.
  [[nodiscard]] bool is_shorter_than(const RangeEncoder& other) const {
    return size() != other.size() ? size() < other.size() : range_ > other.range_;
  }

  Bytes output;  // may be taken away at any time

 private:
  // Bytes are held back while a carry could still reach them.
  void shift() {
    if (low_ < 0xff000000 || low_ > UINT32_MAX) {
      for (; held_ > 0; --held_)
        output.push_back(static_cast<std::uint8_t>(std::exchange(first_held_, 0xffU) + (low_ >> 32U)));
      first_held_ = static_cast<std::uint8_t>(low_ >> 24U);
    }
    ++held_;
    low_ = (low_ & 0xffffffU) << 8U;
  }
  unsigned settle(unsigned bit, std::uint32_t bound) {
    low_ += bit * bound;
    for (; range_ < kRangeTop; range_ <<= 8U) shift();
    return bit;
  }

  std::uint64_t low_ = 0;
  std::uint32_t range_ = UINT32_MAX;
  unsigned first_held_ = 0;
  std::size_t held_ = 1;
};

// A copy can name its distance as one of the last four, or spell it out.
constexpr unsigned kRecentDistances = 4;

struct LzmaToken {
  std::uint32_t length = 1;
  std::uint32_t distance = 0;  // 0 for a literal
  // How many of the recent distances the encoder passed over, though one of them is this one. That can be shorter.
  unsigned skipped = 0;
};

// The probabilities form a binary tree from index 1.
template <typename Coder>
unsigned code_tree(Coder& coder, Probability* tree, unsigned bits, unsigned value, bool is_lowest_first = false) {
  unsigned coded = 0;
  for (unsigned i = 0, node = 1; i < bits; ++i) {
    const unsigned place = is_lowest_first ? i : bits - 1 - i;
    const unsigned bit = coder.bit(tree[node], value >> place & 1U);
    node = 2 * node + bit;
    coded |= bit << place;
  }
  return coded;
}

struct LengthModel {
  std::array<Probability, 2> choices;
  std::array<std::array<Probability, 8>, 16> low;
  std::array<std::array<Probability, 8>, 16> middle;
  std::array<Probability, 256> high;

  template <typename Coder>
  unsigned code(Coder& coder, std::size_t phase, unsigned length) {
    if (coder.bit(choices[0], length >= 10) == 0) return 2 + code_tree(coder, low[phase].data(), 3, length - 2);
    if (coder.bit(choices[1], length >= 18) == 0) return 10 + code_tree(coder, middle[phase].data(), 3, length - 10);
    return 18 + code_tree(coder, high.data(), 8, length - 18);
  }
};

// The state stands for the kinds of the last few tokens.
constexpr unsigned kFirstStateAfterCopy = 7;
constexpr std::array<unsigned, 12> kStateAfterLiteral = {0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 4, 5};

class LzmaModel {
 public:
  // From the first byte of a stream's header.
  explicit LzmaModel(unsigned properties)
      : lc_(properties % 9), lp_(properties / 9 % 5), pb_(properties / 45), literals_(0x300U << (lc_ + lp_)) {}

  // The token at `at`. A copy of one byte can only repeat the last distance, and is a literal otherwise.
  template <typename Coder>
  LzmaToken code(Coder& coder, ByteView content, std::size_t at, LzmaToken token) {
    const std::size_t phase = at & ((std::size_t{1} << pb_) - 1);
    if (coder.bit(is_copy_[state_][phase], token.length > 1 || token.distance == recent_[0]) == 0) {
      code_literal(coder, content, at);
      state_ = kStateAfterLiteral[state_];
      return {};
    }
    const unsigned index = token.length > 1 ? index_of(token.distance, token.skipped) : 0;
    if (coder.bit(is_repeat_[state_], index < kRecentDistances) == 0) return code_new_copy(coder, phase, token);
    return code_repeat(coder, phase, token.length, index);
  }

 private:
  // Among the recent distances from `first` on; kRecentDistances if it is none of them.
  [[nodiscard]] unsigned index_of(std::uint32_t distance, unsigned first = 0) const {
    return static_cast<unsigned>(std::find(recent_.begin() + first, recent_.end(), distance) - recent_.begin());
  }

  template <typename Coder>
  LzmaToken code_new_copy(Coder& coder, std::size_t phase, LzmaToken token) {
    const unsigned length = lengths_.code(coder, phase, token.length);
    const std::uint32_t distance = 1 + code_distance(coder, length, token.distance - 1);
    const unsigned skipped = index_of(distance) < kRecentDistances ? kRecentDistances : 0;
    recent_ = {distance, recent_[0], recent_[1], recent_[2]};
    state_ = state_ < kFirstStateAfterCopy ? 7 : 10;
    return {length, distance, skipped};
  }

  template <typename Coder>
  LzmaToken code_repeat(Coder& coder, std::size_t phase, unsigned length, unsigned wanted_index) {
    unsigned index = 0;
    while (index < kRecentDistances - 1 && coder.bit(is_older_[state_][index], wanted_index > index) == 1) ++index;
    const unsigned skipped = index_of(recent_[index]) < index ? index : 0;
    std::rotate(recent_.begin(), recent_.begin() + index, recent_.begin() + index + 1);
    const bool is_long = index > 0 || coder.bit(is_long_[state_][phase], length > 1) == 1;
    const unsigned state_if_after_literal = is_long ? 8 : 9;
    state_ = state_ < kFirstStateAfterCopy ? state_if_after_literal : 11;
    return {is_long ? repeat_lengths_.code(coder, phase, length) : 1, recent_[0], skipped};
  }

  // After a copy, the byte that would have come next is a guess for as long as its bits are right.
  template <typename Coder>
  void code_literal(Coder& coder, ByteView content, std::size_t at) {
    const unsigned previous = at == 0 ? 0U : content[at - 1];
    Probability* tree = &literals_[0x300 * (((at & ((std::size_t{1} << lp_) - 1)) << lc_) + (previous >> (8 - lc_)))];
    bool is_guessed = state_ >= kFirstStateAfterCopy;
    const unsigned guess = is_guessed ? read_u8(content, at - recent_[0]) : 0U;
    const unsigned byte = content[at];
    for (unsigned place = 8, node = 1; place-- > 0;) {
      const unsigned guessed = guess >> place & 1U;
      const unsigned bit = coder.bit(tree[(is_guessed ? 0x100 + 0x100 * guessed : 0) + node], byte >> place & 1U);
      node = 2 * node + bit;
      is_guessed = is_guessed && bit == guessed;
    }
  }

  // The distance less one: a slot for its two highest bits, then the rest.
  template <typename Coder>
  unsigned code_distance(Coder& coder, unsigned length, unsigned distance) {
    const unsigned top = 31 - static_cast<unsigned>(std::countl_zero(distance | 2U));
    const unsigned wanted = distance < 4 ? distance : 2 * top + (distance >> (top - 1) & 1U);
    const unsigned slot = code_tree(coder, slots_[std::min(length - 2, 3U)].data(), 6, wanted);
    if (slot < 4) return slot;
    const unsigned bits = slot / 2 - 1;
    unsigned coded = (2 + slot % 2) << bits;
    if (slot < 14) return coded + code_tree(coder, &near_[coded - slot], bits, distance, true);
    for (unsigned place = bits; place-- > 4;) coded += coder.even_bit(distance >> place & 1U) << place;
    return coded + code_tree(coder, lowest_.data(), 4, distance, true);
  }

  unsigned lc_, lp_, pb_;
  unsigned state_ = 0;
  std::array<std::uint32_t, kRecentDistances> recent_ = {1, 1, 1, 1};
  std::array<std::array<Probability, 16>, 12> is_copy_, is_long_;
  std::array<Probability, 12> is_repeat_;
  std::array<std::array<Probability, 3>, 12> is_older_;
  std::array<std::array<Probability, 64>, 4> slots_;
  std::array<Probability, 128> near_;
  std::array<Probability, 16> lowest_;
  LengthModel lengths_, repeat_lengths_;
  std::vector<Probability> literals_;
};

}  // namespace dtdgen::flash
