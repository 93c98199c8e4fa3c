// liblzma packs a volume a little better than the vendor's encoder on the whole, but worse in places, and which places
// changes with every patch. Taking the better parse of the two for each stretch makes the gain reliable.
#pragma once

#include "support/bytes.hpp"

namespace dtdgen::flash {

// An LZMA stream without its header, and what liblzma has made of it or made it from.
struct LzmaPair {
  ByteView stream;
  ByteView content;
};

// A stream for the content of `fresh`. `old` has as much content, and both have these properties.
Bytes splice_lzma(unsigned lc, unsigned lp, unsigned pb, const LzmaPair& old, const LzmaPair& fresh);

}  // namespace dtdgen::flash
