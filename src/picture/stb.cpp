#include "picture/stb.hpp"

#include <cstdlib>
#include <memory>
#include <new>

namespace dtdgen {
namespace {

// stb inflates a PNG's data for as long as there is any, whatever size the header states.
thread_local std::size_t most_stb_block = 0;

[[maybe_unused]] void* grow_stb_block(void* block, std::size_t size) {
  return size > most_stb_block ? nullptr : std::realloc(block, size);
}

}  // namespace
}  // namespace dtdgen

#ifndef __clang_analyzer__  // stb's own code is not this project's to lint
#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STB_IMAGE_STATIC
#define STB_IMAGE_WRITE_STATIC
#endif

#define STBI_ONLY_PNG
#define STBI_ONLY_BMP
#define STBI_ONLY_JPEG
#define STBI_NO_STDIO
#define STBI_NO_LINEAR
#define STBI_ASSERT(condition) static_cast<void>(0)
#define STBI_MALLOC(size) std::calloc(1, size)
#define STBI_REALLOC(block, size) dtdgen::grow_stb_block(block, size)
#define STBI_FREE(block) std::free(block)
#include <stb_image.h>

#define STBI_WRITE_NO_STDIO
#include <stb_image_write.h>

namespace dtdgen {

std::optional<Bitmap> decode_with_stb(ByteView bytes, int width, int height, std::string& reason) {
  // A pixel has at most 8 bytes, and stb grows a buffer by doubling it.
  most_stb_block = 2 * (bytes.size() + 8 * static_cast<std::size_t>((width + 8) * (height + 8))) + 4096;
  int found_width = 0;
  int found_height = 0;
  int channels = 0;
  const std::unique_ptr<stbi_uc, void (*)(void*)> rgba(
      stbi_load_from_memory(bytes.data(), static_cast<int>(bytes.size()), &found_width, &found_height, &channels, 4),
      stbi_image_free);
  if (!rgba) {
    reason = stbi_failure_reason() != nullptr ? stbi_failure_reason() : "no reason given";
    if (reason == "outofmem") reason = "more data than its size calls for";
    return std::nullopt;
  }
  // Over black, a colour is itself times its alpha. Doing so before scaling keeps hidden colours out of the edges.
  Bitmap image = black_bitmap(found_width, found_height);
  const stbi_uc* source = rgba.get();
  for (Rgb& pixel : image.pixels) {
    const auto over_black = [&](int channel) {
      return static_cast<std::uint8_t>((source[channel] * source[3] + 127) / 255);
    };
    pixel = {over_black(0), over_black(1), over_black(2)};
    source += 4;
  }
  return image;
}

Bytes encode_png(const Bitmap& image) {
  static_assert(sizeof(Rgb) == 3);
  const auto keep = [](void* file, void* data, int size) {
    const auto* first = static_cast<const std::uint8_t*>(data);
    static_cast<Bytes*>(file)->insert(static_cast<Bytes*>(file)->end(), first, first + size);
  };
  Bytes file;
  if (stbi_write_png_to_func(keep, &file, image.width, image.height, 3, image.pixels.data(), 0) == 0) {
    throw std::bad_alloc();
  }
  return file;
}

}  // namespace dtdgen
