#include "support/bytes.hpp"

#include <doctest/doctest.h>

#include <limits>
#include <stdexcept>

using namespace dtdgen;

TEST_CASE("integers are little-endian, and a read past the end throws") {
  const Bytes bytes = {0x78, 0x56, 0x34, 0xf2};
  CHECK(read_u16(bytes, 2) == 0xf234);
  CHECK(read_u32(bytes, 0) == 0xf2345678);
  CHECK_THROWS_AS(read_u16(bytes, 3), std::out_of_range);
  CHECK_FALSE(holds(bytes, 1, std::numeric_limits<std::size_t>::max()));
}

TEST_CASE("a value is never masked to fit") {
  CHECK(to_hex(uint_bytes(2, 65535)) == "ffff");
  CHECK_THROWS_AS(uint_bytes(2, 65536), std::out_of_range);
  CHECK_THROWS_AS(uint_bytes(1, -1), std::out_of_range);
}
