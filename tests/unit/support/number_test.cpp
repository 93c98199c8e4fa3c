#include "support/number.hpp"

#include <doctest/doctest.h>

using namespace dtdgen;

TEST_CASE("a leading zero is not octal") {
  CHECK(parse_integer("010") == 10);
  CHECK(parse_integer("0x1E0") == 480);
  for (const char* text : {"", "-1", "0x", "0x-1", "1 ", "9223372036854775808"}) CHECK_FALSE(parse_integer(text));
}

TEST_CASE("decimals are scaled without floating point") {
  CHECK(parse_decimal("23.76", 6).value().value == 23'760'000);
  CHECK(parse_decimal("2.376e1", 3).value().value == 23'760);
  CHECK(parse_decimal(".5", 0).value().value == 1);
  CHECK(parse_decimal("480.0", 0).value().exact);
  CHECK_FALSE(parse_decimal("480.4", 0).value().exact);
  for (const char* text : {".", "1.2.3", "1e", "1e99", "-1", "1e19"}) CHECK_FALSE(parse_decimal(text, 0));
}

TEST_CASE("decimal text has no trailing zeros") {
  CHECK(decimal_text(23760, 3) == "23.76");
  CHECK(decimal_text(100000, 3) == "100");
  CHECK(decimal_text(5, 3) == "0.005");
  CHECK(decimal_text(0, 0) == "0");
}
