#include "flash/codecs/lzma_splice.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "flash/codecs/lzma_model.hpp"

namespace dtdgen::flash {
namespace {

// Gives the tokens of a stream whose content is known. That content starts at `start` of the whole.
class ParseReader {
 public:
  ParseReader(ByteView stream, ByteView content, std::size_t start = 0)
      : model_(stream[0]), decoder_(stream.subspan(kLzmaHeaderSize)), content_(content), start_(start) {}

  // Past the end of the content, it gives literals.
  LzmaToken read() {
    const LzmaToken token = done_ < content_.size() ? model_.code(decoder_, content_, done_, {}) : LzmaToken();
    done_ += token.length;
    return token;
  }
  [[nodiscard]] std::size_t position() const { return start_ + done_; }
  [[nodiscard]] std::size_t stream_position() const { return kLzmaHeaderSize + decoder_.bytes_read(); }

 private:
  LzmaModel model_;
  RangeDecoder decoder_;
  ByteView content_;
  std::size_t start_;
  std::size_t done_ = 0;
};

struct ParseWriter {
  LzmaModel model;
  ByteView content;
  RangeEncoder encoder = {};
  std::size_t position = 0;

  // A copy from the old parse may no longer be true of every byte. It is then written in pieces, with literals between.
  void write(LzmaToken token) {
    const std::size_t end = position + token.length;
    if (token.distance > position || end > content.size()) throw std::logic_error("an LZMA copy leaves the content");
    while (position < end) {
      std::uint32_t length = 0;
      while (position + length < end && content[position + length] == content[position + length - token.distance])
        ++length;
      const LzmaToken piece = length == 0 ? LzmaToken() : LzmaToken{length, token.distance, token.skipped};
      position += model.code(encoder, content, position, piece).length;
    }
  }
};

// After a block with a new parse, the model has learnt other things, and the old parse costs a few bytes more or less.
constexpr std::ptrdiff_t kMargin = 32;

class Splicer {
 public:
  explicit Splicer(const SpliceRequest& request)
      : request_(request),
        old_(request.old_stream, request.old_content),
        writer_{LzmaModel(request.old_stream[0]), request.content},
        stream_(request.old_stream.begin(), request.old_stream.begin() + kLzmaHeaderSize) {}

  Bytes splice() {
    while (old_.position() < request_.content.size()) {
      const std::size_t start = old_.position();
      const std::size_t size = std::min(request_.block_size, request_.content.size() - start);
      const bool has_changed =
          !std::ranges::equal(request_.content.subspan(start, size), request_.old_content.subspan(start, size));
      if (has_changed || lead() - margin_ < request_.lead) {
        parse_anew(start, size);
      } else {
        while (old_.position() < start + size) writer_.write(old_.read());
      }
    }
    writer_.encoder.finish();
    collect_output();
    return std::move(stream_);
  }

 private:
  // The decoder has always read four bytes more than the encoder had written at the same place.
  [[nodiscard]] std::ptrdiff_t lead() const {
    const std::size_t written = stream_.size() + writer_.encoder.size() + 4;
    return static_cast<std::ptrdiff_t>(old_.stream_position()) - static_cast<std::ptrdiff_t>(written);
  }

  void parse_anew(std::size_t start, std::size_t size) {
    margin_ = kMargin;
    const Bytes stream = request_.compress(start, size);
    ParseReader fresh(stream, request_.content.subspan(start, size), start);
    while (old_.position() < start + size)
      write_stretch(fresh, std::min(old_.position() + request_.stretch, start + size));
  }

  // Writes with both parses, up to the first place from `end` on where both end a token, and keeps the shorter result.
  void write_stretch(ParseReader& fresh, std::size_t end) {
    collect_output();  // so that the writer is cheap to copy
    ParseWriter other = writer_;
    while (old_.position() < end || old_.position() != fresh.position()) {
      if (old_.position() <= fresh.position()) {
        writer_.write(old_.read());
      } else {
        other.write(fresh.read());
      }
    }
    if (other.encoder.is_shorter_than(writer_.encoder)) writer_ = std::move(other);
  }

  void collect_output() {
    stream_.insert(stream_.end(), writer_.encoder.output.begin(), writer_.encoder.output.end());
    writer_.encoder.output.clear();
  }

  const SpliceRequest& request_;
  ParseReader old_;
  ParseWriter writer_;
  Bytes stream_;
  std::ptrdiff_t margin_ = 0;
};

}  // namespace

Bytes splice_lzma(const SpliceRequest& request) {
  if (request.old_content.size() != request.content.size()) throw std::logic_error("a splice changes the length");
  return Splicer(request).splice();
}

}  // namespace dtdgen::flash
