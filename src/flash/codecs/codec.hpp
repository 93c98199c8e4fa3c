// The ways in which firmware compresses a module. A stream is bare: its lengths are the container's business, except
// that LZMA has its 13-byte header and LZ4 its frame.
#pragma once

#include <functional>
#include <optional>
#include <string_view>

#include "support/bytes.hpp"

namespace dtdgen::flash {

enum class Codec { none, lh5, efi, tiano, lzma, lzma_x86, lz4 };

std::string_view name_of(Codec codec);

// Exactly `size` bytes, or nothing if the stream is damaged or gives fewer. What follows its end is ignored.
std::optional<Bytes> decompress(Codec codec, ByteView stream, std::size_t size);

// The same for a stream of which only a limit is known. Only LZMA and LZ4 mark their own end.
std::optional<Bytes> decompress_at_most(Codec codec, ByteView stream, std::size_t most);

// The original size that an LZMA stream's header states; nothing if it is cut short or says "unknown".
std::optional<std::size_t> lzma_size(ByteView stream);

struct CompressRequest {
  std::size_t room = 0;       // the encoder tries harder until the stream fits this, or nothing is left to try
  ByteView old_stream = {};   // LZMA keeps its properties and its dictionary size
  bool may_tune = false;      // LZMA may take other properties, with lc + lp at most 3
  ByteView old_content = {};  // if it is as long as the new, LZMA reuses the old parse
  std::function<void(double share)> progress = [](double) {};  // from 0 to 1, for each try
};

// The first stream that fits the room, or else the shortest that was found.
Bytes compress(Codec codec, ByteView content, const CompressRequest& request);

}  // namespace dtdgen::flash
