#include "rompatch/resident/boot_logo.hpp"

#include <doctest/doctest.h>

namespace dtdgen {
namespace {

// Worked out from the format in boot_logo.hpp: keep 1 (100), colour 1 (100), two of it (100), keep 5 (11100).
PackedLogo two_equal_rows() {
  return {4, 2, 2, 0, {0, 0, 0, 63, 0, 9, 0b100'100'10, 0b0'11100'00}};
}

TEST_CASE("a logo packs to the bits that the format gives") {
  const BootLogo logo = {4, 2, {{0, 0, 0}, {63, 0, 9}}, {0, 1, 1, 0, 0, 1, 1, 0}};
  CHECK(unpack_logo(two_equal_rows()).value().pixels == logo.pixels);
  CHECK(looks_the_same(unpack_logo(pack_logo(logo)).value(), logo));
  CHECK(pack_logo(logo).bytes.size() == 8);
}

TEST_CASE("a logo that is cut short, too long or out of its palette does not unpack") {
  PackedLogo packed = two_equal_rows();
  SUBCASE("cut short") {
    packed.bytes.pop_back();
  }
  SUBCASE("more pixels than it has") {
    packed.width = 3;
  }
  SUBCASE("a level past 6 bits") {
    packed.bytes[3] = 64;
  }
  SUBCASE("a colour past the palette") {
    packed.bytes[6] = 0b100'110'10;
  }
  CHECK(!unpack_logo(packed));
}

TEST_CASE("runs that are longer than 16 bits can count are split") {
  const BootLogo logo = {4096, 64, {{0, 0, 0}, {1, 2, 3}}, Bytes(std::size_t{4096} * 64, 1)};
  CHECK(unpack_logo(pack_logo(logo)).value().pixels == logo.pixels);
}

}  // namespace
}  // namespace dtdgen
