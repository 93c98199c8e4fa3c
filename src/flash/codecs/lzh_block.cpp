#include "flash/codecs/lzh_block.hpp"

#include <algorithm>

namespace dtdgen::flash::lzh {
namespace {

constexpr unsigned kSymbolBits = 9;

struct BitCounter {
  std::size_t total = 0;
  void put(unsigned count, std::uint32_t /*value*/) { total += count; }
};

// The depth of each leaf in the Huffman tree of weights that are in rising order.
std::vector<std::uint32_t> leaf_depths(std::vector<std::uint32_t> weights) {
  const std::size_t leaves = weights.size();
  std::vector<std::uint32_t> links(2 * leaves - 1);
  weights.resize(links.size());
  for (std::size_t node = leaves, leaf = 0, inner = leaves; node < links.size(); ++node) {
    for (int side = 0; side < 2; ++side) {
      const std::size_t child = leaf < leaves && (inner == node || weights[leaf] <= weights[inner]) ? leaf++ : inner++;
      weights[node] += weights[child];
      links[child] = static_cast<std::uint32_t>(node);
    }
  }
  // From the root down, each link to a parent becomes a depth.
  for (std::size_t node = links.size() - 1; node-- > 0;) links[node] = links[links[node]] + 1;
  links.resize(leaves);
  return links;
}

std::vector<std::uint32_t> canonical_codes(const Bytes& lengths) {
  std::array<std::uint32_t, kLongestCode + 2> next{};
  for (const std::uint8_t length : lengths) next[length + 1U] += length == 0 ? 0 : 2;
  for (unsigned length = 2; length <= kLongestCode; ++length) next[length] += 2 * next[length - 1];
  std::vector<std::uint32_t> codes(lengths.size());
  for (std::size_t symbol = 0; symbol < lengths.size(); ++symbol) codes[symbol] = next[lengths[symbol]]++;
  return codes;
}

unsigned used_count(const Bytes& lengths) {
  auto count = static_cast<unsigned>(lengths.size());
  while (lengths[count - 1] == 0) --count;
  return count;
}

template <typename Sink>
void put_short_code(Sink& bits, const Bytes& lengths, unsigned count_bits, unsigned skip_after) {
  const unsigned count = used_count(lengths);
  bits.put(count_bits, count);
  for (unsigned at = 0; at < count;) {
    const unsigned length = lengths[at++];
    length < 7 ? bits.put(3, length) : bits.put(length - 3, (1U << (length - 3)) - 2);
    if (at != skip_after) continue;
    while (at < skip_after + 3 && lengths[at] == 0) ++at;
    bits.put(2, at - skip_after);
  }
}

// Calls spell(helper symbol, number of extra bits, their value) for the lengths of the main code.
template <typename Spell>
void spell_lengths(const Bytes& lengths, Spell spell) {
  unsigned zeros = 0;
  for (const unsigned length : std::span(lengths).first(used_count(lengths))) {
    if (length == 0) {
      ++zeros;
      continue;
    }
    for (; zeros == 19 || zeros == 2 || zeros == 1; --zeros) spell(0U, 0U, 0U);
    if (zeros > 0) zeros < 20 ? spell(1U, 4U, zeros - 3) : spell(2U, 9U, zeros - 20);
    zeros = 0;
    spell(length + 2, 0U, 0U);
  }
}

template <typename Sink>
void put_codes(Sink& bits, const Bytes& main, const Bytes& distances, const Dialect& dialect) {
  std::array<std::uint32_t, kHelperSymbols> counts{};
  spell_lengths(main, [&](unsigned symbol, unsigned, unsigned) { ++counts[symbol]; });
  const Bytes helper = code_lengths(counts);
  const std::vector<std::uint32_t> codes = canonical_codes(helper);
  put_short_code(bits, helper, kHelperCountBits, kHelperSkipAfter);
  bits.put(kMainCountBits, used_count(main));
  spell_lengths(main, [&](unsigned symbol, unsigned extra, unsigned value) {
    bits.put(helper[symbol], codes[symbol]);
    bits.put(extra, value);
  });
  put_short_code(bits, distances, dialect.distance_count_bits, 0);
}

}  // namespace

void SymbolCounts::add(std::span<const Token> tokens) {
  for (const Token token : tokens) {
    ++main[token.symbol];
    if (token.is_copy()) ++distances[token.distance_symbol()];
  }
}

Bytes code_lengths(std::span<const std::uint32_t> counts) {
  std::vector<std::uint32_t> keys;  // a count above its symbol
  keys.reserve(counts.size());
  for (std::uint32_t symbol = 0; symbol < counts.size(); ++symbol) {
    if (counts[symbol] != 0) keys.push_back(counts[symbol] << kSymbolBits | symbol);
  }
  for (std::uint32_t symbol = 0; keys.size() < 2; ++symbol) {
    if (counts[symbol] == 0) keys.push_back(symbol);
  }
  std::ranges::sort(keys);
  std::vector<std::uint32_t> weights(keys.size());
  // Rare symbols count as more and more common until the deepest is not too deep.
  for (std::uint32_t least = 1;; least *= 2) {
    for (std::size_t i = 0; i < keys.size(); ++i) weights[i] = std::max(keys[i] >> kSymbolBits, least);
    const std::vector<std::uint32_t> depths = leaf_depths(weights);
    if (std::ranges::max(depths) > kLongestCode) continue;
    Bytes lengths(counts.size());
    for (std::size_t i = 0; i < keys.size(); ++i)
      lengths[keys[i] % (1U << kSymbolBits)] = static_cast<std::uint8_t>(depths[i]);
    return lengths;
  }
}

std::size_t block_bits(const SymbolCounts& counts, const Dialect& dialect) {
  const Bytes main = code_lengths(counts.main);
  const Bytes distances = code_lengths(counts.distances);
  BitCounter bits{16};
  put_codes(bits, main, distances, dialect);
  for (unsigned symbol = 0; symbol < kMainSymbols; ++symbol)
    bits.total += std::size_t{counts.main[symbol]} * main[symbol];
  for (unsigned symbol = 0; symbol < kDistanceSymbols; ++symbol)
    bits.total += std::size_t{counts.distances[symbol]} * (distances[symbol] + extra_bits(symbol));
  return bits.total;
}

void BitWriter::put(unsigned count, std::uint32_t value) {
  window_ = window_ << count | value;
  for (held_ += count; held_ >= 8; held_ -= 8) bytes_.push_back(static_cast<std::uint8_t>(window_ >> (held_ - 8)));
}

Bytes BitWriter::finish() {
  put((8 - held_) % 8, 0);
  return std::move(bytes_);
}

void write_block(BitWriter& bits, std::span<const Token> tokens, const Dialect& dialect) {
  SymbolCounts counts;
  counts.add(tokens);
  const Bytes main = code_lengths(counts.main);
  const Bytes distances = code_lengths(counts.distances);
  bits.put(16, static_cast<std::uint32_t>(tokens.size()));
  put_codes(bits, main, distances, dialect);
  const std::vector<std::uint32_t> main_codes = canonical_codes(main);
  const std::vector<std::uint32_t> distance_codes = canonical_codes(distances);
  for (const Token token : tokens) {
    bits.put(main[token.symbol], main_codes[token.symbol]);
    if (!token.is_copy()) continue;
    const unsigned symbol = token.distance_symbol();
    bits.put(distances[symbol], distance_codes[symbol]);
    bits.put(extra_bits(symbol), token.distance & ((1U << extra_bits(symbol)) - 1));
  }
}

}  // namespace dtdgen::flash::lzh
