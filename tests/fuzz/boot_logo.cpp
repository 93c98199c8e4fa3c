// Reads any bytes as a ROM that may hold dtdgen's code and a logo. A logo that unpacks must pack to the same picture.
#include "rompatch/resident/boot_logo.hpp"

#include <cstddef>
#include <cstdint>
#include <cstdlib>

#include "rompatch/resident/code.hpp"
#include "rompatch/resident/splash_rom.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dtdgen;
  constexpr int kMostPixels = 1 << 18;  // so that a run stays quick
  const ByteView file(data, size);
  const auto rom = parse_option_rom(file, 0);
  if (!rom) return 0;
  const auto code = find_resident_code(file, *rom);
  const auto stored = code ? code->logo : logo_of_splash_rom(file, *rom);
  const auto logo = stored ? unpack_logo(stored->packed) : std::nullopt;
  if (!logo || logo->width * logo->height > kMostPixels) return 0;
  const auto again = unpack_logo(pack_logo(*logo));
  if (!again || again->pixels.size() != logo->pixels.size() || !looks_the_same(*again, *logo)) std::abort();
  return 0;
}
