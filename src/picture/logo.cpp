#include "picture/logo.hpp"

#include <fmt/core.h>

#include <array>

#include "picture/image_file.hpp"
#include "picture/stb.hpp"

namespace dtdgen {
namespace {

struct ImageFormat {
  std::string_view name;
  std::string_view signature;
  ImageLayout (*inspect)(const ImageFile&);  // null for a format that is only named in the refusal
};

constexpr std::array<ImageFormat, 7> kImageFormats = {{
    {"PNG", "\x89PNG\r\n\x1a\n", inspect_png},
    {"BMP", "BM", inspect_bmp},
    {"JPEG", "\xff\xd8", inspect_jpeg},
    {"GIF", "GIF8", nullptr},
    {"SVG", "<svg", nullptr},
    {"XML or SVG", "<?xml", nullptr},
    {"PDF", "%PDF", nullptr},
}};

const ImageFormat& format_of(ByteView bytes, const std::string& file) {
  std::string_view found = bytes.empty() ? "empty" : "of an unknown format";
  for (const ImageFormat& format : kImageFormats) {
    if (!has_signature(bytes, 0, format.signature)) continue;
    if (format.inspect != nullptr) return format;
    found = format.name;
  }
  refuse("image-format", {file}, fmt::format("the file is {}; a logo must be PNG, BMP or JPEG", found),
         "save the image as PNG");
}

}  // namespace

Logo read_logo(ByteView bytes, const std::string& file, Findings& findings) {
  const ImageFormat& format = format_of(bytes, file);
  const ImageFile source{bytes, file, format.name};
  const ImageLayout layout = format.inspect(source);
  std::string reason;
  const auto decode = [&](ByteView form) { return decode_with_stb(form, layout.width, layout.height, reason); };
  auto image = decode(layout.rewritten.empty() ? bytes : ByteView(layout.rewritten));
  if (!image) refuse_corrupt(source, fmt::format("its pixels cannot be decoded ({})", reason));
  if (!layout.twin.empty()) {
    const auto twin = decode(layout.twin);
    if (!twin || twin->pixels != image->pixels) refuse_corrupt(source, "its data ends before the picture does");
  }
  if (layout.orientation != 1) {
    findings.note(
        "image-turned", {file},
        fmt::format("the image was turned or mirrored as its Exif orientation, {}, asks", layout.orientation));
  }
  return {file, format.name, upright(std::move(*image), layout.orientation)};
}

}  // namespace dtdgen
