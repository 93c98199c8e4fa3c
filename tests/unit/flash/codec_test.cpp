#include "flash/codecs/codec.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <random>
#include <string>

#include "flash/checksums.hpp"
#include "flash/codecs/lzma_splice.hpp"

namespace dtdgen::flash {
namespace {

constexpr std::size_t kAnyRoom = SIZE_MAX;
const Bytes kUsualLzmaHeader = {0x5d, 0, 0, 0x80, 0};

// Literals of a skewed alphabet, runs, and copies from near and far.
Bytes seeded_content(unsigned seed, std::size_t size) {
  std::mt19937 random(seed);
  Bytes content;
  while (content.size() < size) {
    const std::size_t kind = random() % 4;
    const std::size_t distance = content.empty() ? 0 : 1 + random() % (kind == 0 ? 1 : content.size());
    for (std::size_t left = 1 + random() % (random() % 8 == 0 ? 700 : 12); left > 0; --left) {
      const auto literal = static_cast<std::uint8_t>(random() % (1 + random() % 256));
      content.push_back(kind < 2 && distance > 0 ? content[content.size() - distance] : literal);
    }
  }
  content.resize(size);
  return content;
}

TEST_CASE("the checksums have their catalogued check values") {
  CHECK(crc16(as_bytes("123456789")) == 0xbb3d);
  CHECK(crc32(as_bytes("123456789")) == 0xcbf43926);
}

TEST_CASE("a stream that jlha 0.1.6 made is read, and not past its end") {
  const std::string hex =
      "003e4b728d28670335c3603211e0a2d02464680c8f1d0f08d0d9980405b658ebf5df8502b5f1e7b6e39df41301360a00c983101ab0659955"
      "614c0926c25028bc2ed9ae3d2e804af70a8151f153ce7470ff3cd67a9f4480";
  Bytes stream;
  for (std::size_t at = 0; at < hex.size(); at += 2)
    stream.push_back(static_cast<std::uint8_t>(std::stoi(hex.substr(at, 2), nullptr, 16)));
  std::string text = "    ";
  for (int i = 0; i < 12; ++i) text += "slot " + std::to_string(i) + " is " + std::to_string(i * i) + " wide; ";
  CHECK(as_text(decompress(Codec::lh5, stream, text.size()).value()) == text);
  CHECK_FALSE(decompress(Codec::lh5, stream, text.size() + 999));
  CHECK_FALSE(decompress(Codec::lh5, ByteView(stream).first(stream.size() - 1), text.size()));
}

TEST_CASE("every codec gives back what it was given, also with filling behind it") {
  unsigned seed = 0;
  for (const Codec codec : {Codec::lh5, Codec::tiano, Codec::lzma, Codec::lzma_x86, Codec::lz4}) {
    for (const std::size_t size : {0U, 1U, 2U, 3U, 257U, 8192U, 8193U, 140000U}) {
      for (const Bytes& content : {seeded_content(++seed, size), Bytes(size, 0xff)}) {
        CAPTURE(seed);
        Bytes stream = compress(codec, content, {kAnyRoom, kUsualLzmaHeader});
        CHECK((decompress(codec, stream, size) == content));
        stream.resize(stream.size() + 9);
        CHECK((decompress(codec, stream, size) == content));
      }
    }
  }
}

TEST_CASE("content that does not compress needs several blocks, and a far copy Tiano's window") {
  std::mt19937 random(1);
  Bytes content(140000);
  for (std::size_t at = 0; at < content.size(); ++at)
    content[at] = at < 100000 ? static_cast<std::uint8_t>(random()) : content[at - 100000];
  for (const Codec codec : {Codec::lh5, Codec::tiano}) {
    const Bytes stream = compress(codec, content, {kAnyRoom});
    CHECK((decompress(codec, stream, content.size()) == content));
    CHECK((stream.size() < 102000) == (codec == Codec::tiano));
  }
}

TEST_CASE("with less room the encoder tries harder") {
  const Bytes content = seeded_content(3, 6000);
  for (const Codec codec : {Codec::lh5, Codec::lzma}) {
    const Bytes tight = compress(codec, content, {0, kUsualLzmaHeader, true});
    CHECK(tight.size() < compress(codec, content, {kAnyRoom, kUsualLzmaHeader, true}).size());
    CHECK((decompress(codec, tight, content.size()) == content));
  }
}

// Splices in blocks of 16 KiB, and notes where the blocks that were parsed anew start.
Bytes spliced(const Bytes& old, const Bytes& before, const Bytes& after, std::ptrdiff_t lead,
              std::vector<std::size_t>& starts) {
  const auto compress_block = [&](std::size_t start, std::size_t size) {
    starts.push_back(start);
    return compress(Codec::lzma, ByteView(after).subspan(start, size), {kAnyRoom, old});
  };
  return splice_lzma({old, before, after, compress_block, 16384, 32, lead});
}

TEST_CASE("liblzma reads a stream spliced from two parses, with any properties") {
  for (const unsigned properties : {0x5dU, 0x00U, 0x01U, 0xbeU}) {
    const Bytes header = {static_cast<std::uint8_t>(properties), 0, 0, 0x80, 0};
    const Bytes before = seeded_content(properties, 100000);
    Bytes after = before;
    for (std::size_t at = 40000; at < 41000; at += 37) ++after[at];
    const Bytes old = compress(Codec::lzma, before, {kAnyRoom, header});
    std::vector<std::size_t> starts;
    CHECK((spliced(old, before, before, 0, starts) == old));
    CHECK(starts.empty());
    CHECK((decompress(Codec::lzma, spliced(old, before, after, PTRDIFF_MIN, starts), after.size()) == after));
    REQUIRE(starts.size() == 1);
    CHECK(starts[0] / 16384 == 2);
    CHECK((decompress(Codec::lzma, spliced(old, before, after, PTRDIFF_MAX, starts), after.size()) == after));
    CHECK(starts.size() > 6);
  }
}

TEST_CASE("a large module keeps the old stream up to the block that has changed") {
  const Bytes before = seeded_content(1, 600000);
  Bytes after = before;
  ++after[590000];
  Bytes old = compress(Codec::lzma, before, {kAnyRoom, kUsualLzmaHeader});
  const std::size_t kept = old.size() / 2;
  old.resize(old.size() + 100);
  int reports = 0;
  const Bytes stream = compress(Codec::lzma, after, {old.size(), old, false, before, [&](double) { ++reports; }});
  CHECK(reports == 1);
  CHECK(stream.size() <= old.size());
  CHECK(std::ranges::equal(ByteView(stream).first(kept), ByteView(old).first(kept)));
  CHECK((decompress(Codec::lzma, stream, after.size()) == after));
}

}  // namespace
}  // namespace dtdgen::flash
