#include "flash/codecs/codec.hpp"

#include <lz4frame.h>

#include <array>
#include <memory>
#include <new>
#include <stdexcept>

#include "flash/codecs/lzh.hpp"
#include "flash/codecs/lzma.hpp"

namespace dtdgen::flash {
namespace {

constexpr int kLz4Level = 12;

std::optional<Bytes> decompress_lz4(ByteView stream, std::size_t most) {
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
Bytes compress_lz4(ByteView content) {
  LZ4F_preferences_t preferences{};
  preferences.frameInfo.blockSizeID = LZ4F_max4MB;
  preferences.frameInfo.blockMode = LZ4F_blockIndependent;
  preferences.compressionLevel = kLz4Level;
  Bytes output(LZ4F_compressFrameBound(content.size(), &preferences));
  const std::uint8_t* source = content.empty() ? output.data() : content.data();  // never null
  const std::size_t size = LZ4F_compressFrame(output.data(), output.size(), source, content.size(), &preferences);
  if (LZ4F_isError(size) != 0) throw std::logic_error("liblz4 could not compress a module");
  output.resize(size);
  return output;
}

const lzh::Dialect& dialect_of(Codec codec) {
  return codec == Codec::tiano ? lzh::kTiano : lzh::kLh5;
}

}  // namespace

std::string_view name_of(Codec codec) {
  constexpr auto kNames = std::to_array<std::string_view>({"none", "LH5", "EFI", "Tiano", "LZMA", "LZMA-x86", "LZ4"});
  return kNames.at(static_cast<std::size_t>(codec));
}

std::optional<Bytes> decompress(Codec codec, ByteView stream, std::size_t size) {
  if (codec == Codec::none) return Bytes(stream.begin(), stream.end());
  if (codec == Codec::lz4) {
    std::optional<Bytes> content = decompress_lz4(stream, size);
    return content && content->size() == size ? std::move(content) : std::nullopt;
  }
  if (codec == Codec::lzma || codec == Codec::lzma_x86) return decompress_lzma(stream, size, codec == Codec::lzma_x86);
  return lzh::decode(stream, size, dialect_of(codec));
}

std::optional<Bytes> decompress_at_most(Codec codec, ByteView stream, std::size_t most) {
  if (codec == Codec::lz4) return decompress_lz4(stream, most);
  const std::optional<std::size_t> size = lzma_size(stream);
  return size && *size <= most ? decompress(codec, stream, *size) : std::nullopt;
}

Bytes compress(Codec codec, ByteView content, const CompressRequest& request) {
  if (codec == Codec::none) return {content.begin(), content.end()};
  if (codec == Codec::lz4) return compress_lz4(content);
  if (codec == Codec::lzma || codec == Codec::lzma_x86)
    return compress_lzma(content, codec == Codec::lzma_x86, request);
  return lzh::encode(content, dialect_of(codec), request);
}

}  // namespace dtdgen::flash
