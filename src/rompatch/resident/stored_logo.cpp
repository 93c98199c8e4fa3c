#include "rompatch/resident/stored_logo.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/text.hpp"

namespace dtdgen {
namespace {

// The words of `struc logo` in splash.inc.
enum class LogoWord : std::uint8_t { panel_width, panel_height, left, top, width, height, mode, colours, bits, data };

std::size_t header_offset(ByteView rom) {
  return rom.size() - 1 - kLogoHeaderSize;
}

std::size_t offset_of(LogoWord word, ByteView rom) {
  return header_offset(rom) + 2 * static_cast<std::size_t>(word);
}

}  // namespace

void store_logo(const StoredLogo& logo, std::span<std::uint8_t> rom) {
  const auto write = [&](LogoWord word, int value) { write_uint(rom, offset_of(word, rom), 2, value); };
  const PackedLogo& packed = logo.packed;
  const std::size_t data = header_offset(rom) - packed.bytes.size();
  write(LogoWord::panel_width, logo.panel.width);
  write(LogoWord::panel_height, logo.panel.height);
  write(LogoWord::left, (logo.panel.width - packed.width) / 2);
  write(LogoWord::top, (logo.panel.height - packed.height) / 2);
  write(LogoWord::width, packed.width);
  write(LogoWord::height, packed.height);
  write(LogoWord::mode, logo.mode);
  write(LogoWord::colours, packed.colours);
  write(LogoWord::bits, packed.colour_bits);
  write(LogoWord::data, static_cast<int>(data));
  std::ranges::copy(packed.bytes, rom.subspan(data).begin());
}

StoredLogo read_stored_logo(ByteView rom) {
  const auto read = [&](LogoWord word) { return read_u16(rom, offset_of(word, rom)); };
  const ByteView before_header = rom.first(header_offset(rom));
  const ByteView data = before_header.subspan(std::min<std::size_t>(read(LogoWord::data), before_header.size()));
  return {.packed = {read(LogoWord::width), read(LogoWord::height), read(LogoWord::colours), read(LogoWord::bits),
                     Bytes(data.begin(), data.end())},
          .panel = {read(LogoWord::panel_width), read(LogoWord::panel_height)},
          .mode = read(LogoWord::mode)};
}

std::string name_of(const PackedLogo& logo) {
  return fmt::format("{}x{}, {}", logo.width, logo.height, counted(logo.colours, "colour"));
}

}  // namespace dtdgen
