#include "flash/codecs/codec.hpp"

#include <lz4frame.h>
#include <lzma.h>

#include <algorithm>
#include <array>
#include <memory>
#include <new>
#include <stdexcept>

#include "flash/codecs/lzh.hpp"
#include "flash/codecs/lzma_splice.hpp"

namespace dtdgen::flash {
namespace {

// The LZMA SDK's header: one byte of properties, u32 dictionary size, u64 unpacked size.
constexpr std::size_t kLzmaHeaderSize = 13;
constexpr std::size_t kLzmaStep = 1 << 16;
constexpr int kLz4Level = 12;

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

std::optional<Bytes> unpack_lzma(ByteView stream, std::size_t size, bool with_x86) {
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

// Like the SDK's encoder, this writes no end mark.
Bytes pack_lzma_once(ByteView content, const lzma_options_lzma& options, bool with_x86, const PackRequest& request) {
  Bytes packed(kLzmaHeaderSize + content.size() + content.size() / 8 + 256);
  packed[0] = static_cast<std::uint8_t>((options.pb * 5 + options.lp) * 9 + options.lc);
  write_uint(packed, 1, 4, read_u32(request.old_stream, 1));
  write_uint(packed, 5, 4, static_cast<std::int64_t>(content.size()));
  LzmaCoder coder(lzma_raw_encoder, options, with_x86);
  coder.stream.next_in = content.data();
  coder.stream.next_out = &packed[kLzmaHeaderSize];
  coder.stream.avail_out = packed.size() - kLzmaHeaderSize;
  while (coder.status == LZMA_OK) {
    const std::size_t left = content.size() - coder.stream.total_in;
    request.progress(static_cast<double>(coder.stream.total_in) / static_cast<double>(content.size() + 1));
    coder.stream.avail_in = std::min(left, kLzmaStep);
    coder.status = lzma_code(&coder.stream, left <= kLzmaStep ? LZMA_FINISH : LZMA_RUN);
  }
  if (coder.status == LZMA_MEM_ERROR) throw std::bad_alloc();
  if (coder.status != LZMA_STREAM_END) throw std::logic_error("liblzma could not pack a module");
  packed.resize(packed.size() - coder.stream.avail_out);
  return packed;
}

std::vector<lzma_options_lzma> lzma_tries(ByteView content, const PackRequest& request) {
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

Bytes pack_lzma(ByteView content, bool with_x86, const PackRequest& request) {
  Bytes best;
  for (const lzma_options_lzma& options : lzma_tries(content, request)) {
    Bytes packed = pack_lzma_once(content, options, with_x86, request);
    if (packed.size() > request.room && packed[0] == request.old_stream[0] && !with_x86 && !content.empty() &&
        request.old_content.size() == content.size()) {
      const Bytes spliced = splice_lzma(options.lc, options.lp, options.pb,
                                        {request.old_stream.subspan(kLzmaHeaderSize), request.old_content},
                                        {ByteView(packed).subspan(kLzmaHeaderSize), content});
      if (kLzmaHeaderSize + spliced.size() < packed.size()) {
        packed.resize(kLzmaHeaderSize);
        packed.insert(packed.end(), spliced.begin(), spliced.end());
      }
    }
    if (best.empty() || packed.size() < best.size()) best = std::move(packed);
    if (best.size() <= request.room) break;
  }
  return best;
}

std::optional<Bytes> unpack_lz4(ByteView stream, std::size_t most) {
  LZ4F_dctx* context = nullptr;
  if (LZ4F_isError(LZ4F_createDecompressionContext(&context, LZ4F_VERSION)) != 0) throw std::bad_alloc();
  const std::unique_ptr<LZ4F_dctx, decltype(&LZ4F_freeDecompressionContext)> owner(context,
                                                                                   LZ4F_freeDecompressionContext);
  if (stream.empty()) return std::nullopt;
  Bytes content(most + 1);  // so that a frame that gives too much shows
  std::size_t given = content.size();
  std::size_t taken = stream.size();
  if (LZ4F_decompress(context, content.data(), &given, stream.data(), &taken, nullptr) != 0 || given > most)
    return std::nullopt;
  content.resize(given);
  return content;
}

// coreboot's decoder takes only one frame of independent blocks.
Bytes pack_lz4(ByteView content) {
  LZ4F_preferences_t preferences{};
  preferences.frameInfo.blockSizeID = LZ4F_max4MB;
  preferences.frameInfo.blockMode = LZ4F_blockIndependent;
  preferences.compressionLevel = kLz4Level;
  Bytes packed(LZ4F_compressFrameBound(content.size(), &preferences));
  const std::uint8_t* source = content.empty() ? packed.data() : content.data();  // never null
  const std::size_t size = LZ4F_compressFrame(packed.data(), packed.size(), source, content.size(), &preferences);
  if (LZ4F_isError(size) != 0) throw std::logic_error("liblz4 could not pack a module");
  packed.resize(size);
  return packed;
}

const lzh::Dialect& dialect_of(Codec codec) {
  return codec == Codec::tiano ? lzh::kTiano : lzh::kLh5;
}

}  // namespace

std::string_view name_of(Codec codec) {
  constexpr auto kNames = std::to_array<std::string_view>({"none", "LH5", "EFI", "Tiano", "LZMA", "LZMA-x86", "LZ4"});
  return kNames.at(static_cast<std::size_t>(codec));
}

std::optional<std::size_t> lzma_size(ByteView stream) {
  if (stream.size() < kLzmaHeaderSize || read_u32(stream, 9) == UINT32_MAX) return std::nullopt;
  return std::size_t{read_u32(stream, 9)} << 32U | read_u32(stream, 5);
}

std::optional<Bytes> unpack(Codec codec, ByteView stream, std::size_t size) {
  if (codec == Codec::none) return Bytes(stream.begin(), stream.end());
  if (codec == Codec::lz4) {
    std::optional<Bytes> content = unpack_lz4(stream, size);
    return content && content->size() == size ? std::move(content) : std::nullopt;
  }
  if (codec == Codec::lzma || codec == Codec::lzma_x86) return unpack_lzma(stream, size, codec == Codec::lzma_x86);
  return lzh::decode(stream, size, dialect_of(codec));
}

std::optional<Bytes> unpack_at_most(Codec codec, ByteView stream, std::size_t most) {
  if (codec == Codec::lz4) return unpack_lz4(stream, most);
  const std::optional<std::size_t> size = lzma_size(stream);
  return size && *size <= most ? unpack(codec, stream, *size) : std::nullopt;
}

Bytes pack(Codec codec, ByteView content, const PackRequest& request) {
  if (codec == Codec::none) return {content.begin(), content.end()};
  if (codec == Codec::lz4) return pack_lz4(content);
  if (codec == Codec::lzma || codec == Codec::lzma_x86) return pack_lzma(content, codec == Codec::lzma_x86, request);
  return lzh::encode(content, dialect_of(codec), request);
}

}  // namespace dtdgen::flash
