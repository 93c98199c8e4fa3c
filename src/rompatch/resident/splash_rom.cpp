#include "rompatch/resident/splash_rom.hpp"

#include <fmt/core.h>

#include "rompatch/resident/assembled.hpp"
#include "support/finding.hpp"

namespace dtdgen {
namespace {

constexpr std::size_t kLongestSplashRom = 0x10000;  // what the code reaches within one segment
constexpr std::size_t kSplashRomNameAt = 6;
constexpr std::string_view kSplashRomName = "dtdgen splash 1";

}  // namespace

std::size_t room_in_splash_rom() {
  return kLongestSplashRom - assembled_splash_rom().size() - kLogoHeaderSize - 1;
}

Bytes make_splash_rom(const PackedLogo& logo, Resolution panel) {
  const StoredLogo stored{logo, panel};
  Bytes rom = assembled_splash_rom();
  const std::size_t blocks = (rom.size() + stored.size() + 1 + kRomUnit - 1) / kRomUnit;
  rom.resize(blocks * kRomUnit);
  write_uint(rom, kRomBlocksAt, 1, static_cast<std::int64_t>(blocks));
  store_logo(stored, rom);
  rom.back() = static_cast<std::uint8_t>(-byte_sum(rom));
  return rom;
}

std::optional<StoredLogo> logo_of_splash_rom(ByteView file, const OptionRom& rom) {
  if (rom.is_truncated() || !has_signature(file, rom.offset + kSplashRomNameAt, kSplashRomName)) return std::nullopt;
  return read_stored_logo(slice(file, rom.offset, rom.length));
}

SplashRom read_splash_rom(ByteView bytes, const std::string& file) {
  const std::string help = "'dtdgen splash --option-rom' makes one";
  const auto rom = parse_option_rom(bytes, 0);
  if (rom) require_whole(*rom, file);
  const auto logo = rom ? logo_of_splash_rom(bytes, *rom) : std::nullopt;
  if (!logo || rom->length > kLongestSplashRom)
    refuse("splash-rom-invalid", {file}, "the file is not an option ROM with dtdgen's boot logo", help);
  if (rom->sum != 0) {
    refuse("splash-rom-invalid", {file},
           fmt::format("the option ROM's checksum is off by {:#x}, so a system BIOS would not run it", rom->sum), help);
  }
  const ByteView whole = bytes.first(rom->length);
  return {file, {whole.begin(), whole.end()}, *logo};
}

}  // namespace dtdgen
