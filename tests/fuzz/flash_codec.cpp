// A stream for each codec, and the same bytes as content: what is compressed has to decompress to itself.
#include <algorithm>
#include <cstdlib>

#include "flash/codecs/codec.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dtdgen;
  using namespace dtdgen::flash;
  if (size < 4) return 0;
  const auto codec = static_cast<Codec>(1 + data[0] % 6);
  const bool is_lzma = codec == Codec::lzma || codec == Codec::lzma_x86;
  const ByteView rest(data + 4, size - 4);
  const auto round_trip = [&](ByteView content, const CompressRequest& request) {
    if (decompress(codec, compress(codec, content, request), content.size()) != Bytes(content.begin(), content.end()))
      std::abort();
  };
  // No room makes the encoder try everything, which takes long.
  const std::size_t room = data[1] == 0xa5 && data[2] == 0x5a && size < 128 ? 0 : SIZE_MAX;
  round_trip(rest.first(std::min<std::size_t>(rest.size(), data[1] % 8 == 0 ? 16384 : 256)),
             {room, Bytes{0x5d, 0, 0, 1, 0}, true});

  const std::optional<Bytes> content = decompress(codec, rest, read_u16({data, size}, 2));
  if (!content || content->empty() || !is_lzma || data[1] % 8 != 3) return 0;
  Bytes changed = *content;
  ++changed[data[1] * changed.size() / 256];
  round_trip(changed, {rest.size() / 2, rest, false, *content});
  return 0;
}
