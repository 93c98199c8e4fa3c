// The encoding half of lzh.hpp. For each chunk of the content: find every useful copy, take the cheapest path through
// them at the present prices, cut the result into blocks, and go round again with each block's own prices.
#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <utility>

#include "flash/codecs/lzh_block.hpp"

namespace dtdgen::flash::lzh {
namespace {

using Tokens = std::vector<Token>;

struct Effort {
  std::size_t largest_content;  // for which it is tried
  std::size_t cuts;             // places in a chunk where a block may start
  int passes;                   // of cutting into blocks
  int rounds;                   // of parsing, for each block and pass
};
constexpr auto kEfforts = std::to_array<Effort>({
    {std::numeric_limits<std::size_t>::max(), 6, 1, 0},
    {std::size_t{16} << 20, 24, 1, 2},
    {std::size_t{256} << 10, 128, 3, 8},
    {std::size_t{16} << 10, 128, 4, 150},
});

// Keeps the window's positions in binary search trees, one for each hash of three bytes, with the newest at the root.
class MatchFinder {
 public:
  MatchFinder(ByteView content, std::uint32_t longest_distance)
      : content_(content),
        window_(std::min<std::size_t>(longest_distance + 1, std::bit_ceil(content.size() + 1))),
        roots_(window_),
        branches_(2 * window_) {}

  // Adds the copies for `at`, each longer and farther than the last. It must be called for every position in turn.
  void find(std::size_t at, Tokens& copies) {
    const std::size_t limit = std::min<std::size_t>(kLongestCopy, content_.size() - at);
    if (limit < kShortestCopy) return;
    const std::uint8_t* here = &content_[at];
    const auto three = static_cast<std::uint32_t>(here[0] | here[1] << 8 | here[2] << 16);
    const std::size_t node = at + window_;  // so that 0 is out of reach
    std::size_t other =
        std::exchange(roots_[(three * 0x9e3779b1U >> 13U) & (window_ - 1)], static_cast<std::uint32_t>(node));
    std::array open = {branches_of(node), branches_of(node) + 1};  // where the next lesser and greater node hang
    std::array<std::size_t, 2> shared{};
    std::size_t best = kShortestCopy - 1;
    for (int depth = 0; depth < kDepth && node - other < window_; ++depth) {
      const std::uint8_t* there = here - (node - other);
      const std::size_t length = common_length(here, there, std::min(shared[0], shared[1]), limit);
      if (length > best) {
        best = length;
        copies.push_back(copy_token(length, node - other - 1));
      }
      std::uint32_t* below = branches_of(other);
      if (length == limit) {
        *open[0] = below[0];
        *open[1] = below[1];
        return;
      }
      const std::size_t side = there[length] < here[length] ? 0 : 1;
      *open[side] = static_cast<std::uint32_t>(other);
      open[side] = below + (1 - side);
      shared[side] = length;
      other = *open[side];
    }
    *open[0] = *open[1] = 0;
  }

 private:
  static constexpr int kDepth = 64;

  static std::size_t common_length(const std::uint8_t* a, const std::uint8_t* b, std::size_t known, std::size_t limit) {
    while (known + 8 <= limit && std::memcmp(a + known, b + known, 8) == 0) known += 8;
    while (known < limit && a[known] == b[known]) ++known;
    return known;
  }
  std::uint32_t* branches_of(std::size_t node) { return &branches_[2 * (node & (window_ - 1))]; }

  ByteView content_;
  std::size_t window_;  // a power of two
  std::vector<std::uint32_t> roots_;
  std::vector<std::uint32_t> branches_;
};

// In bits.
struct Prices {
  std::array<float, kMainSymbols> main{};
  std::array<float, kDistanceSymbols> distances{};
};

// The rounds take turns with several guesses at what a symbol costs, so that they do not all end in the same parse: its
// entropy or its code's length, with more or less of its place in the block's header, and in later rounds some noise.
template <std::size_t kSize>
std::array<float, kSize> price_symbols(const std::array<std::uint32_t, kSize>& counts, int round) {
  float total = 1;
  for (const std::uint32_t count : counts) total += static_cast<float>(count);
  const Bytes lengths = code_lengths(counts);
  const auto header = static_cast<float>(round / 2 % 3 * 3);
  auto noise = static_cast<std::uint32_t>(round);
  std::array<float, kSize> prices{};
  for (std::size_t symbol = 0; symbol < kSize; ++symbol) {
    const float count = std::max(static_cast<float>(counts[symbol]), 0.5F);
    const bool is_coded = round % 2 == 1 && counts[symbol] != 0;
    // In double, since the C libraries round the float logarithm differently, and the output must not depend on that.
    const auto entropy = static_cast<float>(std::log2(static_cast<double>(total / count)));
    prices[symbol] = (is_coded ? static_cast<float>(lengths[symbol]) : entropy) + header / count;
    noise = noise * 1664525 + 1013904223;
    if (round >= 6) prices[symbol] += (static_cast<float>(noise >> 24U) / 128 - 1) * 2 / std::sqrt(count);
  }
  return prices;
}

Prices prices_of(const SymbolCounts& counts, int round) {
  Prices prices{price_symbols(counts.main, round), price_symbols(counts.distances, round)};
  for (unsigned symbol = 0; symbol < kDistanceSymbols; ++symbol)
    prices.distances[symbol] += static_cast<float>(extra_bits(symbol));
  return prices;
}

Prices first_prices() {
  Prices prices;
  for (unsigned symbol = 0; symbol < kMainSymbols; ++symbol) prices.main[symbol] = symbol < 256 ? 8 : 5;
  for (unsigned symbol = 0; symbol < kDistanceSymbols; ++symbol)
    prices.distances[symbol] = static_cast<float>(4 + extra_bits(symbol));
  return prices;
}

SymbolCounts counts_of(std::span<const Token> tokens) {
  SymbolCounts counts;
  counts.add(tokens);
  return counts;
}

class Chunk {
 public:
  Chunk(ByteView content, std::size_t start, std::size_t size, MatchFinder& finder)
      : bytes_(content.subspan(start, size)), firsts_(size + 1) {
    for (std::size_t at = 0; at < size; ++at) {
      finder.find(start + at, copies_);
      firsts_[at + 1] = copies_.size();
    }
  }

  // The cheapest tokens for `size` bytes from `start`.
  [[nodiscard]] Tokens parse(std::size_t start, std::size_t size, const Prices& prices) const {
    std::vector<float> rest(size + 1);  // the price from a position to the end
    Tokens first(size);
    for (std::size_t at = size; at-- > 0;) {
      Token best{bytes_[start + at], 0};
      float least = prices.main[best.symbol] + rest[at + 1];
      std::size_t length = kShortestCopy;
      for (std::size_t i = firsts_[start + at]; i < firsts_[start + at + 1]; ++i) {
        const Token copy = copies_[i];
        const std::size_t longest = std::min<std::size_t>(copy.length(), size - at);
        // Inside a long run, trying every length would take most of the time.
        if (longest == kLongestCopy) length = longest;
        const float distance = prices.distances[copy.distance_symbol()];
        for (; length <= longest; ++length) {
          const float price = distance + prices.main[length + kLengthBias] + rest[at + length];
          if (price >= least) continue;
          least = price;
          best = copy_token(length, copy.distance);
        }
      }
      rest[at] = least;
      first[at] = best;
    }
    Tokens tokens;
    for (std::size_t at = 0; at < size; at += first[at].length()) tokens.push_back(first[at]);
    return tokens;
  }

 private:
  ByteView bytes_;
  Tokens copies_;
  std::vector<std::size_t> firsts_;  // where each position's copies start
};

// The blocks that cost least, of those that start at evenly spaced tokens.
std::vector<Tokens> cut_into_blocks(std::span<const Token> tokens, std::size_t cuts, const Dialect& dialect) {
  constexpr std::size_t kLeastStep = 16;
  const std::size_t step = std::max(tokens.size() / cuts + 1, kLeastStep);
  const std::size_t pieces = (tokens.size() + step - 1) / step;
  const auto between = [&](std::size_t from, std::size_t to) {
    return tokens.subspan(from * step, std::min(to * step, tokens.size()) - from * step);
  };
  std::vector<std::size_t> rest(pieces + 1);
  std::vector<std::size_t> next(pieces);
  for (std::size_t from = pieces; from-- > 0;) {
    SymbolCounts counts;
    rest[from] = std::numeric_limits<std::size_t>::max();
    for (std::size_t to = from + 1; to <= pieces && between(from, to).size() <= kMostBlockTokens; ++to) {
      counts.add(between(to - 1, to));
      const std::size_t bits = block_bits(counts, dialect) + rest[to];
      if (bits >= rest[from]) continue;
      rest[from] = bits;
      next[from] = to;
    }
  }
  std::vector<Tokens> blocks;
  for (std::size_t from = 0; from < pieces; from = next[from]) {
    const std::span<const Token> block = between(from, next[from]);
    blocks.emplace_back(block.begin(), block.end());
  }
  return blocks;
}

// Returns how many bytes the block stands for.
std::size_t improve_block(Tokens& block, const Chunk& chunk, std::size_t start, int rounds, const Dialect& dialect) {
  std::size_t size = 0;
  for (const Token token : block) size += token.length();
  SymbolCounts counts = counts_of(block);
  std::size_t least = block_bits(counts, dialect);
  for (int round = 0; round < rounds; ++round) {
    Tokens tokens = chunk.parse(start, size, prices_of(counts, round));
    const SymbolCounts new_counts = counts_of(tokens);
    const std::size_t bits = block_bits(new_counts, dialect);
    if (bits > least || tokens.size() > kMostBlockTokens) continue;
    least = bits;
    counts = new_counts;
    block = std::move(tokens);
  }
  return size;
}

Bytes encode_once(ByteView content, const Dialect& dialect, const Effort& effort, const CompressRequest& request) {
  constexpr std::size_t kChunkSize = std::size_t{1} << 17;
  MatchFinder finder(content, dialect.longest_distance);
  BitWriter bits;
  for (std::size_t start = 0; start < content.size(); start += kChunkSize) {
    request.progress(static_cast<double>(start) / static_cast<double>(content.size()));
    const std::size_t size = std::min(kChunkSize, content.size() - start);
    const Chunk chunk(content, start, size, finder);
    std::vector<Tokens> blocks = {chunk.parse(0, size, first_prices())};
    for (int pass = 0; pass < effort.passes; ++pass) {
      Tokens all;
      for (const Tokens& block : blocks) all.insert(all.end(), block.begin(), block.end());
      blocks = cut_into_blocks(all, effort.cuts, dialect);
      std::size_t at = 0;
      for (Tokens& block : blocks) at += improve_block(block, chunk, at, effort.rounds, dialect);
    }
    for (const Tokens& block : blocks) write_block(bits, block, dialect);
  }
  return bits.finish();
}

}  // namespace

Bytes encode(ByteView content, const Dialect& dialect, const CompressRequest& request) {
  std::optional<Bytes> best;
  for (const Effort& effort : kEfforts) {
    if (best && (best->size() <= request.room || content.size() > effort.largest_content)) break;
    Bytes stream = encode_once(content, dialect, effort, request);
    if (!best || stream.size() < best->size()) best = std::move(stream);
  }
  return std::move(best).value();
}

}  // namespace dtdgen::flash::lzh
