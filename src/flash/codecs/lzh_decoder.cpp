// The decoding half of lzh.hpp.
#include <algorithm>
#include <array>

#include "flash/codecs/lzh.hpp"

namespace dtdgen::flash::lzh {
namespace {

struct BadStream {};

class BitReader {
 public:
  explicit BitReader(ByteView bytes) : bytes_(bytes) {}

  // Up to 32 bits; zeros past the end.
  std::uint32_t peek(unsigned count) {
    for (; held_ < count; held_ += 8, ++next_) window_ = window_ << 8U | (next_ < bytes_.size() ? bytes_[next_] : 0U);
    return static_cast<std::uint32_t>(window_ >> (held_ - count) & ((std::uint64_t{1} << count) - 1));
  }
  std::uint32_t take(unsigned count) {
    const std::uint32_t bits = peek(count);
    held_ -= count;
    if (8 * next_ - held_ > 8 * bytes_.size()) throw BadStream{};
    return bits;
  }

 private:
  ByteView bytes_;
  std::size_t next_ = 0;
  std::uint64_t window_ = 0;
  unsigned held_ = 0;
};

class CodeReader {
 public:
  // The code of one symbol, which takes no bits.
  CodeReader(unsigned only, unsigned symbols) : sorted_{static_cast<std::uint16_t>(only)} {
    if (only >= symbols) throw BadStream{};
    ends_.fill(1U << kLongestCode);
  }

  // Firmware's decoders take only a code without gaps.
  explicit CodeReader(const Bytes& lengths) : sorted_(lengths.size()) {
    std::array<unsigned, kLongestCode + 1> counts{};
    for (const std::uint8_t length : lengths) ++counts.at(length);
    for (unsigned length = 1; length <= kLongestCode; ++length) {
      ends_[length] = ends_[length - 1] + (counts[length] << (kLongestCode - length));
      firsts_[length] = length == 1 ? 0 : firsts_[length - 1] + counts[length - 1];
    }
    if (ends_.back() != 1U << kLongestCode) throw BadStream{};
    std::array next = firsts_;
    for (std::size_t symbol = 0; symbol < lengths.size(); ++symbol) {
      if (lengths[symbol] != 0) sorted_[next[lengths[symbol]]++] = static_cast<std::uint16_t>(symbol);
    }
  }

  unsigned read(BitReader& bits) const {
    const std::uint32_t ahead = bits.peek(kLongestCode);
    unsigned length = 0;
    while (ahead >= ends_[length]) ++length;
    if (length == 0) return sorted_[0];
    bits.take(length);
    return sorted_[firsts_[length] + ((ahead - ends_[length - 1]) >> (kLongestCode - length))];
  }

 private:
  std::vector<std::uint16_t> sorted_;                     // the symbols in the order of their codes
  std::array<std::uint32_t, kLongestCode + 1> ends_{};    // of each length's codes, widened to 16 bits
  std::array<std::uint32_t, kLongestCode + 1> firsts_{};  // where each length starts in sorted_
};

CodeReader read_short_code(BitReader& bits, unsigned count_bits, unsigned symbols, unsigned skip_after) {
  const unsigned count = bits.take(count_bits);
  if (count == 0) return {bits.take(count_bits), symbols};
  if (count > symbols) throw BadStream{};
  Bytes lengths;
  while (lengths.size() < count) {
    unsigned length = bits.take(3);
    while (length >= 7 && bits.take(1) == 1) {
      if (++length > kLongestCode) throw BadStream{};
    }
    lengths.push_back(static_cast<std::uint8_t>(length));
    if (lengths.size() == skip_after) lengths.resize(skip_after + bits.take(2));
  }
  return CodeReader(lengths);
}

CodeReader read_main_code(BitReader& bits) {
  const CodeReader helper = read_short_code(bits, kHelperCountBits, kHelperSymbols, kHelperSkipAfter);
  const unsigned count = bits.take(kMainCountBits);
  if (count == 0) return {bits.take(kMainCountBits), kMainSymbols};
  Bytes lengths;
  while (lengths.size() < count) {
    const unsigned symbol = helper.read(bits);
    if (symbol > 2) {
      lengths.push_back(static_cast<std::uint8_t>(symbol - 2));
    } else if (symbol == 0) {
      lengths.push_back(0);
    } else {  // a run of zeros
      lengths.resize(lengths.size() + (symbol == 1 ? 3 + bits.take(4) : 20 + bits.take(9)));
    }
  }
  if (lengths.size() > kMainSymbols) throw BadStream{};
  return CodeReader(lengths);
}

// Returns the new end of what is decoded.
std::size_t read_block(BitReader& bits, const Dialect& dialect, Bytes& content, std::size_t end) {
  unsigned count = bits.take(16);
  if (count == 0) count = 1U << 16U;  // firmware counts down in 16 bits
  const CodeReader main = read_main_code(bits);
  const unsigned count_bits = dialect.distance_count_bits;
  const CodeReader distances = read_short_code(bits, count_bits, (1U << count_bits) - 1, 0);
  for (; count > 0 && end < content.size(); --count) {
    const unsigned symbol = main.read(bits);
    if (symbol < 256) {
      content[end++] = static_cast<std::uint8_t>(symbol);
      continue;
    }
    const unsigned width = distances.read(bits);
    const std::size_t distance = 1 + (width < 2 ? width : (1U << (width - 1)) + bits.take(width - 1));
    // LHA's window starts out full of spaces, and its own encoder makes use of that.
    for (const std::size_t stop = std::min(end + symbol - kLengthBias, content.size()); end < stop; ++end)
      content[end] = distance <= end ? content[end - distance] : ' ';
  }
  return end;
}

}  // namespace

std::optional<Bytes> decode(ByteView stream, std::size_t size, const Dialect& dialect) {
  Bytes content(size);
  BitReader bits(stream);
  try {
    for (std::size_t end = 0; end < size;) end = read_block(bits, dialect, content, end);
  } catch (const BadStream&) {
    return std::nullopt;
  }
  return content;
}

}  // namespace dtdgen::flash::lzh
