// The checksums that flash images use, beside byte_sum().
#pragma once

#include "support/bytes.hpp"

namespace dtdgen::flash {

std::uint16_t word_sum(ByteView bytes);   // of the whole 16-bit words
std::uint32_t dword_sum(ByteView bytes);  // of the whole 32-bit words
std::uint16_t crc16(ByteView bytes);      // CRC-16/ARC, as in LHA
std::uint32_t crc32(ByteView bytes);      // as in zlib

}  // namespace dtdgen::flash
