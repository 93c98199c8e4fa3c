#include "flash/checksums.hpp"

#include <lzma.h>

namespace dtdgen::flash {

std::uint16_t word_sum(ByteView bytes) {
  unsigned sum = 0;
  for (std::size_t at = 0; at + 2 <= bytes.size(); at += 2) sum += read_u16(bytes, at);
  return static_cast<std::uint16_t>(sum);
}

std::uint32_t dword_sum(ByteView bytes) {
  std::uint32_t sum = 0;
  for (std::size_t at = 0; at + 4 <= bytes.size(); at += 4) sum += read_u32(bytes, at);
  return sum;
}

std::uint16_t crc16(ByteView bytes) {
  unsigned crc = 0;
  for (const std::uint8_t byte : bytes) {
    crc ^= byte;
    for (int bit = 0; bit < 8; ++bit) crc = (crc >> 1U) ^ ((crc & 1U) * 0xa001U);
  }
  return static_cast<std::uint16_t>(crc);
}

std::uint32_t crc32(ByteView bytes) {
  return lzma_crc32(bytes.data(), bytes.size(), 0);
}

}  // namespace dtdgen::flash
