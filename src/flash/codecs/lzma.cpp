#include "flash/codecs/lzma.hpp"

#include <lzma.h>

#include <algorithm>
#include <array>
#include <new>
#include <stdexcept>

#include "flash/codecs/lzma_splice.hpp"

namespace dtdgen::flash {
namespace {

constexpr std::size_t kLzmaStep = 1 << 16;  // between two reports of progress
constexpr std::size_t kSpliceBlock = 128 << 10;
// Short stretches nearly always save more. A long one is the safer choice where the two parses differ much.
constexpr std::size_t kShortStretch = 32;
constexpr std::size_t kLongStretch = 32768;

class LzmaCoder {
 public:
  LzmaCoder(decltype(&lzma_raw_decoder) start, lzma_options_lzma options, bool with_x86) {
    const std::array<lzma_filter, 3> filters = {
        {{LZMA_FILTER_X86, nullptr}, {LZMA_FILTER_LZMA1EXT, &options}, {LZMA_VLI_UNKNOWN, nullptr}}};
    status = start(&stream, &filters.at(with_x86 ? 0 : 1));
    if (status == LZMA_MEM_ERROR) throw std::bad_alloc();
  }
  LzmaCoder(const LzmaCoder&) = delete;
  LzmaCoder& operator=(const LzmaCoder&) = delete;
  ~LzmaCoder() { lzma_end(&stream); }

  lzma_stream stream{};
  lzma_ret status;
};

// The options that a header states. No dictionary needs to be larger than the content, whatever the header claims.
lzma_options_lzma lzma_options_of(ByteView header, std::size_t size) {
  lzma_options_lzma options{};
  lzma_lzma_preset(&options, 9);
  const std::uint32_t properties = read_u8(header, 0);
  options.lc = properties % 9;
  options.lp = properties / 9 % 5;
  options.pb = properties / 45;
  options.dict_size = static_cast<std::uint32_t>(
      std::max<std::size_t>(std::min<std::size_t>(read_u32(header, 1), size), LZMA_DICT_SIZE_MIN));
  options.ext_size_low = static_cast<std::uint32_t>(size);
  return options;
}

// Like the SDK's encoder, this writes no end mark.
Bytes compress_lzma_once(ByteView content, const lzma_options_lzma& options, bool with_x86,
                         const CompressRequest& request) {
  Bytes output(kLzmaHeaderSize + content.size() + content.size() / 8 + 256);
  output[0] = static_cast<std::uint8_t>((options.pb * 5 + options.lp) * 9 + options.lc);
  write_uint(output, 1, 4, read_u32(request.old_stream, 1));
  write_uint(output, 5, 4, static_cast<std::int64_t>(content.size()));
  LzmaCoder coder(lzma_raw_encoder, options, with_x86);
  coder.stream.next_in = content.data();
  coder.stream.next_out = &output[kLzmaHeaderSize];
  coder.stream.avail_out = output.size() - kLzmaHeaderSize;
  while (coder.status == LZMA_OK) {
    const std::size_t left = content.size() - coder.stream.total_in;
    request.progress(static_cast<double>(coder.stream.total_in) / static_cast<double>(content.size() + 1));
    coder.stream.avail_in = std::min(left, kLzmaStep);
    coder.status = lzma_code(&coder.stream, left <= kLzmaStep ? LZMA_FINISH : LZMA_RUN);
  }
  if (coder.status == LZMA_MEM_ERROR) throw std::bad_alloc();
  if (coder.status != LZMA_STREAM_END) throw std::logic_error("liblzma could not compress a module");
  output.resize(output.size() - coder.stream.avail_out);
  return output;
}

// From the most promising on.
std::vector<lzma_options_lzma> lzma_tries(ByteView content, const CompressRequest& request) {
  const lzma_options_lzma old = lzma_options_of(request.old_stream, content.size());
  std::vector<lzma_options_lzma> tries;
  const auto add = [&](std::uint32_t lc, std::uint32_t lp, std::uint32_t pb) {
    for (const std::uint32_t nice_length : {273U, 192U, 128U, 96U, 64U, 48U, 32U, 24U, 16U}) {
      lzma_options_lzma& options = tries.emplace_back(old);
      options.lc = lc;
      options.lp = lp;
      options.pb = pb;
      options.nice_len = nice_length;
      options.depth = 512;
      options.mf = LZMA_MF_BT2;
    }
  };
  add(old.lc, old.lp, old.pb);
  for (std::uint32_t pb = 0; request.may_tune && pb <= 2; ++pb) {
    for (std::uint32_t lp = 0; lp <= 1; ++lp) {
      for (std::uint32_t lc = 0; lc + lp <= 3; ++lc) add(lc, lp, pb);
    }
  }
  constexpr std::size_t kMostBytesTried = std::size_t{4} << 20;
  tries.resize(std::clamp<std::size_t>(kMostBytesTried / (content.size() + 1), 2, tries.size()));
  return tries;
}

// Keeps the shortest of the streams that it is offered.
struct BestStream {
  std::size_t room = 0;
  Bytes stream = {};

  // Returns whether the best one now fits.
  bool offer(Bytes other) {
    if (stream.empty() || other.size() < stream.size()) stream = std::move(other);
    return stream.size() <= room;
  }
};

std::ptrdiff_t unpadded_size(ByteView stream) {
  return std::find_if(stream.rbegin(), stream.rend(), [](std::uint8_t byte) { return byte != 0; }).base() -
         stream.begin();
}

// The quick way for a large module: the old parse, with a new one only for the blocks that have changed, and for as
// many more as the room demands.
bool try_partial_parse(ByteView content, const CompressRequest& request, BestStream& best) {
  const auto compress_block = [&](std::size_t start, std::size_t size) {
    request.progress(static_cast<double>(start) / static_cast<double>(content.size()));
    lzma_options_lzma options = lzma_options_of(request.old_stream, size);
    options.mf = LZMA_MF_BT2;
    return compress_lzma_once(content.subspan(start, size), options, false, {.old_stream = request.old_stream});
  };
  const std::size_t room = std::min(request.room, 2 * content.size());
  const std::ptrdiff_t lead = unpadded_size(request.old_stream) - static_cast<std::ptrdiff_t>(room);
  SpliceRequest splice{request.old_stream, request.old_content, content, compress_block,
                       kSpliceBlock,       kShortStretch,       lead};
  if (best.offer(splice_lzma(splice))) return true;
  // After a change near the end, too few blocks are left to make up for it. So a second run starts to save earlier,
  // unless more is missing than a new parse ever saves.
  const std::size_t excess = best.stream.size() - request.room;
  if (excess > request.room / 500) return false;
  splice.lead += static_cast<std::ptrdiff_t>(excess);
  return best.offer(splice_lzma(splice));
}

// `fresh` is a stream for all of the content.
bool try_both_parses(ByteView content, const Bytes& fresh, const CompressRequest& request, BestStream& best) {
  const auto compress_block = [&](std::size_t /*start*/, std::size_t /*size*/) { return fresh; };
  const auto splice = [&](std::size_t stretch) {
    return splice_lzma(
        {request.old_stream, request.old_content, content, compress_block, content.size(), stretch, PTRDIFF_MAX});
  };
  return best.offer(splice(kShortStretch)) || best.offer(splice(kLongStretch));
}

}  // namespace

std::optional<std::size_t> lzma_size(ByteView stream) {
  if (stream.size() < kLzmaHeaderSize || read_u32(stream, 9) == UINT32_MAX) return std::nullopt;
  return std::size_t{read_u32(stream, 9)} << 32U | read_u32(stream, 5);
}

std::optional<Bytes> decompress_lzma(ByteView stream, std::size_t size, bool with_x86) {
  if (lzma_size(stream) != size) return std::nullopt;
  lzma_options_lzma options = lzma_options_of(stream, size);
  options.ext_flags = LZMA_LZMA1EXT_ALLOW_EOPM;
  LzmaCoder coder(lzma_raw_decoder, options, with_x86);
  if (coder.status != LZMA_OK) return std::nullopt;
  Bytes content(size);
  coder.stream.next_in = stream.data() + kLzmaHeaderSize;
  coder.stream.avail_in = stream.size() - kLzmaHeaderSize;
  coder.stream.next_out = content.data();
  coder.stream.avail_out = size;
  while (coder.status == LZMA_OK) coder.status = lzma_code(&coder.stream, LZMA_FINISH);
  if (coder.status != LZMA_STREAM_END || coder.stream.avail_out != 0) return std::nullopt;
  return content;
}

Bytes compress_lzma(ByteView content, bool with_x86, const CompressRequest& request) {
  const bool has_old_parse = !with_x86 && !content.empty() && request.old_content.size() == content.size();
  BestStream best{request.room};
  if (has_old_parse && content.size() > kSpliceBlock && try_partial_parse(content, request, best)) return best.stream;
  for (const lzma_options_lzma& options : lzma_tries(content, request)) {
    const Bytes fresh = compress_lzma_once(content, options, with_x86, request);
    const bool has_old_properties = fresh[0] == request.old_stream[0];
    if (best.offer(fresh) || (has_old_parse && has_old_properties && try_both_parses(content, fresh, request, best)))
      break;
  }
  return best.stream;
}

}  // namespace dtdgen::flash
