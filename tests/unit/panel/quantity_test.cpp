#include "panel/quantity.hpp"

#include <doctest/doctest.h>

using namespace dtdgen;

TEST_CASE("a clock as people write it") {
  for (const std::string text :
       {"23.76 MHz", "23.76MHz", "23,76 MHz", "23.760 mhz", "23760 kHz", "23 760 kHz", "23,760,000 Hz", "23.760.000 Hz",
        "23_760_000 Hz", "23,760.0 kHz", "23.760,0 kHz", "2.376e7 Hz", "23.76\u00a0MHz"}) {
    CAPTURE(text);
    CHECK(parse_quantity(text, Measure::clock).value == 23'760'000);
  }
  CHECK(parse_quantity("40 ns", Measure::clock).value == 25'000'000);
  CHECK(parse_quantity("39722 ps", Measure::clock).value == 25'174'966);
  CHECK(parse_quantity("32 µs", Measure::line_rate).value == 31'250);
  CHECK(parse_quantity("20 ms", Measure::refresh).value == 50'000);
}

TEST_CASE("what has two readings is refused as such") {
  for (const std::string text : {"23,760 kHz", "23.760 kHz", "23,760 MHz", "23.76", "23760"}) {
    CAPTURE(text);
    CHECK(parse_quantity(text, Measure::clock).is_ambiguous);
  }
  CHECK(parse_quantity("1,024", Measure::pixels).is_ambiguous);
  CHECK(parse_quantity("1.000", Measure::pixels).is_ambiguous);
}

TEST_CASE("a count is whole, in its own unit, and at most 65535") {
  for (const char* text : {"010", "10 px", "10.0", "+10", "0xa", "10 DCLK"})
    CHECK(parse_quantity(text, Measure::pixels).value == 10);
  CHECK(parse_quantity("65535", Measure::lines).value == 65535);
  CHECK(parse_quantity("65536", Measure::lines).fault == "is not a count from 0 to 65535");
  CHECK(parse_quantity("10.5", Measure::lines).fault == "is not a whole number of lines");
  CHECK(parse_quantity("10 us", Measure::pixels).fault == "is not a count of pixels");
  CHECK(parse_quantity("10 lines", Measure::pixels).fault == "is not a count of pixels");
  CHECK(parse_quantity("-1", Measure::pixels).fault == "is negative");
  for (const char* text : {"2-10", "2 10", "1:30", "ten", ".inf"})
    CHECK(parse_quantity(text, Measure::pixels).fault == "is not a number");
}
