// A parse is the series of literals and copies that an encoder has chosen for some content. liblzma's is a little
// better than the vendor's on the whole, but worse in places. So a changed volume is written with the vendor's parse,
// and with liblzma's for each short stretch where that is better.
#pragma once

#include <functional>

#include "support/bytes.hpp"

namespace dtdgen::flash {

// The LZMA SDK's header: one byte of properties, u32 dictionary size, u64 original size.
constexpr std::size_t kLzmaHeaderSize = 13;

struct SpliceRequest {
  ByteView old_stream;   // with its header; it has to be sound
  ByteView old_content;  // what that holds
  ByteView content;      // as long as the old
  // Compresses `size` bytes of the new content, from `start` on, by themselves and with the old stream's properties.
  std::function<Bytes(std::size_t start, std::size_t size)> compress;
  std::size_t block_size = 0;  // how much content is given to `compress` at a time
  std::size_t stretch = 0;     // the least content for which one of the two parses is chosen
  // A block is parsed anew if it has changed, or while the new stream is not this many bytes shorter than the old one.
  std::ptrdiff_t lead = 0;
};

// A stream for the new content, with the old header.
Bytes splice_lzma(const SpliceRequest& request);

}  // namespace dtdgen::flash
