// The format is that of the LZMA SDK's lzma-specification.txt. One model serves both directions: a coder's bit() is
// given the bit to write, and returns the bit that was read or written.
#include "flash/codecs/lzma_splice.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <stdexcept>
#include <utility>

namespace dtdgen::flash {
namespace {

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

  Bytes output;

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

struct LzmaToken {
  std::uint32_t length = 1;
  std::uint32_t distance = 0;  // 0 for a literal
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

class LzmaModel {
 public:
  LzmaModel(unsigned lc, unsigned lp, unsigned pb) : lc_(lc), lp_(lp), pb_(pb), literals_(0x300U << (lc + lp)) {}

  // The token at `at`. A copy of one byte can only repeat the last distance, and is a literal otherwise.
  template <typename Coder>
  LzmaToken code(Coder& coder, ByteView content, std::size_t at, LzmaToken token) {
    const std::size_t phase = at % (std::size_t{1} << pb_);
    const bool follows_literal = state_ < 7;
    const auto repeat = static_cast<unsigned>(std::ranges::find(recent_, token.distance) - recent_.begin());
    if (coder.bit(is_copy_[state_][phase], token.length > 1 || repeat == 0) == 0) {
      code_literal(coder, content, at);
      state_ = state_ < 4 ? 0 : state_ < 10 ? state_ - 3 : state_ - 6;
      return {};
    }
    if (coder.bit(is_repeat_[state_], repeat < recent_.size()) == 0) {
      token.length = lengths_.code(coder, phase, token.length);
      recent_ = {1 + code_distance(coder, token.length, token.distance - 1), recent_[0], recent_[1], recent_[2]};
      state_ = follows_literal ? 7 : 10;
      return {token.length, recent_[0]};
    }
    unsigned index = 0;
    while (index < 3 && coder.bit(is_older_[state_][index], repeat > index) == 1) ++index;
    std::rotate(recent_.begin(), recent_.begin() + index, recent_.begin() + index + 1);
    const bool is_long = index > 0 || coder.bit(is_long_[state_][phase], token.length > 1) == 1;
    state_ = !follows_literal ? 11 : is_long ? 8 : 9;
    return {is_long ? repeat_lengths_.code(coder, phase, token.length) : 1, recent_[0]};
  }

 private:
  // After a copy, the byte that would have come next is a guess for as long as its bits are right.
  template <typename Coder>
  void code_literal(Coder& coder, ByteView content, std::size_t at) {
    const unsigned previous = at == 0 ? 0U : content[at - 1];
    Probability* tree = &literals_[0x300 * ((at % (std::size_t{1} << lp_) << lc_) + (previous >> (8 - lc_)))];
    bool is_guessed = state_ >= 7;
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
  std::array<std::uint32_t, 4> recent_ = {1, 1, 1, 1};
  std::array<std::array<Probability, 16>, 12> is_copy_, is_long_;
  std::array<Probability, 12> is_repeat_;
  std::array<std::array<Probability, 3>, 12> is_older_;
  std::array<std::array<Probability, 64>, 4> slots_;
  std::array<Probability, 128> near_;
  std::array<Probability, 16> lowest_;
  LengthModel lengths_, repeat_lengths_;
  std::vector<Probability> literals_;
};

struct ParseReader {
  LzmaModel model;
  RangeDecoder decoder;
  ByteView content;
  std::size_t at = 0;
  std::vector<LzmaToken> stretch = {};

  void read() { at += stretch.emplace_back(model.code(decoder, content, at, {})).length; }
};

struct ParseWriter {
  LzmaModel model;
  RangeEncoder encoder = {};

  // A copy that does not hold for this content becomes literals.
  void write(const std::vector<LzmaToken>& tokens, ByteView content, std::size_t at) {
    for (const LzmaToken token : tokens) {
      const bool holds_true =
          std::ranges::equal(slice(content, at, token.length), slice(content, at - token.distance, token.length));
      for (const std::size_t end = at + token.length; at < end;)
        at += model.code(encoder, content, at, holds_true ? token : LzmaToken()).length;
    }
  }
};

}  // namespace

Bytes splice_lzma(unsigned lc, unsigned lp, unsigned pb, const LzmaPair& old, const LzmaPair& fresh) {
  constexpr std::size_t kLeastStretch = 32768;
  const std::size_t size = fresh.content.size();
  if (old.content.size() != size) throw std::logic_error("the two LZMA streams differ in length");
  ParseWriter writer{{lc, lp, pb}};
  ParseReader first{writer.model, RangeDecoder(old.stream), old.content};
  ParseReader second{writer.model, RangeDecoder(fresh.stream), fresh.content};
  Bytes stream;
  for (std::size_t start = 0; start < size; start = first.at) {
    // A stretch ends where both parses end a token.
    while (first.at != second.at || first.at < std::min(start + kLeastStretch, size))
      (first.at < second.at ? first : second).read();
    ParseWriter other = writer;
    writer.write(std::exchange(first.stretch, {}), fresh.content, start);
    other.write(std::exchange(second.stretch, {}), fresh.content, start);
    if (other.encoder.size() <= writer.encoder.size()) writer = std::move(other);
    if (first.at == size) writer.encoder.finish();
    const Bytes done = std::exchange(writer.encoder.output, {});
    stream.insert(stream.end(), done.begin(), done.end());
  }
  return stream;
}

}  // namespace dtdgen::flash
