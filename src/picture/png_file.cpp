// PNG (ISO/IEC 15948), section 5: a signature, then chunks of length, type, data and CRC.
#include <fmt/core.h>

#include <array>

#include "picture/image_file.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr std::size_t kPngSignatureSize = 8;
constexpr std::size_t kPngHeaderSize = 13;  // section 11.2.2

// Annex D.
constexpr auto kCrcTable = [] {
  std::array<std::uint32_t, 256> table{};
  for (std::uint32_t byte = 0; byte < table.size(); ++byte) {
    std::uint32_t crc = byte;
    for (int bit = 0; bit < 8; ++bit) crc = (crc & 1) != 0 ? 0xedb88320 ^ (crc >> 1) : crc >> 1;
    table[byte] = crc;
  }
  return table;
}();

std::uint32_t crc_of(ByteView bytes) {
  std::uint32_t crc = 0xffffffff;
  for (const std::uint8_t byte : bytes) crc = kCrcTable[(crc ^ byte) & 0xff] ^ (crc >> 8);
  return ~crc;
}

}  // namespace

ImageLayout inspect_png(const ImageFile& file) {
  ImageLayout layout;
  for (std::size_t at = kPngSignatureSize;;) {
    const ByteView head = part_of(file, at, 8, "the next chunk");
    const std::size_t size = read_big_endian(head, 0, 4);
    const std::string_view type = as_text(head.subspan(4));
    const std::string chunk_name = fmt::format("chunk {} at offset {:#x}", quote(type), at);
    const ByteView chunk = part_of(file, at, size + 12, chunk_name);
    const ByteView data = chunk.subspan(8, size);
    if (crc_of(chunk.subspan(4, size + 4)) != read_big_endian(chunk, size + 8, 4)) {
      refuse_corrupt(file, chunk_name + " fails its checksum");
    }
    if (at == kPngSignatureSize) {
      if (type != "IHDR" || size != kPngHeaderSize) refuse_corrupt(file, chunk_name + " is not the header, IHDR");
      layout = layout_of_size(file, read_big_endian(data, 0, 4), read_big_endian(data, 4, 4));
    }
    if (type == "eXIf") layout.orientation = exif_orientation(data);
    if (type == "IEND") return layout;
    at += chunk.size();
  }
}

}  // namespace dtdgen
