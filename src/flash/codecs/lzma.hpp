// LZMA through liblzma, with the header of the LZMA SDK. `with_x86` adds the filter for x86 branches.
#pragma once

#include "flash/codecs/codec.hpp"

namespace dtdgen::flash {

std::optional<Bytes> decompress_lzma(ByteView stream, std::size_t size, bool with_x86);
Bytes compress_lzma(ByteView content, bool with_x86, const CompressRequest& request);

}  // namespace dtdgen::flash
