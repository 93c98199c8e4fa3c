#include "edid/dtd.hpp"

#include <doctest/doctest.h>

#include <random>
#include <stdexcept>

#include "examples.hpp"

using namespace dtdgen;

TEST_CASE("a DTD has the bytes that real firmware and displays have") {
  // Slot 2 of a ThinkPad T60's VBT, and CTA-861's 1080p as televisions send it.
  CHECK(to_hex(encode_dtd(kXgaTiming, {304, 228})) == "64190040410026301888360030e410000018");
  const Timing full_hd = {148500, {1920, 88, 44, 148, Polarity::positive}, {1080, 4, 5, 36, Polarity::positive}};
  CHECK(to_hex(encode_dtd(full_hd, {708, 398})) == "023a801871382d40582c4500c48e2100001e");
}

TEST_CASE("each field of a DTD is exact at its limit and refused one past it") {
  struct Limit {
    Axis Timing::*axis;
    int Axis::*part;
    int most;
    const char* message;
  };
  for (const Limit& limit : {
           Limit{&Timing::horizontal, &Axis::active, 4095,
                 "horizontal active is 4096 pixels; an 18-byte DTD holds at most 4095"},
           Limit{&Timing::horizontal, &Axis::front_porch, 1023,
                 "horizontal front porch is 1024 pixels; an 18-byte DTD holds at most 1023"},
           Limit{&Timing::horizontal, &Axis::sync, 1023,
                 "horizontal sync is 1024 pixels; an 18-byte DTD holds at most 1023"},
           Limit{&Timing::horizontal, &Axis::back_porch, 4095 - 109,
                 "horizontal blanking is 4096 pixels; an 18-byte DTD holds at most 4095"},
           Limit{&Timing::vertical, &Axis::active, 4095,
                 "vertical active is 4096 lines; an 18-byte DTD holds at most 4095"},
           Limit{&Timing::vertical, &Axis::front_porch, 63,
                 "vertical front porch is 64 lines; an 18-byte DTD holds at most 63"},
           Limit{&Timing::vertical, &Axis::sync, 63, "vertical sync is 64 lines; an 18-byte DTD holds at most 63"},
           Limit{&Timing::vertical, &Axis::back_porch, 4095 - 20,
                 "vertical blanking is 4096 lines; an 18-byte DTD holds at most 4095"},
       }) {
    Timing timing = kNoteTiming;
    timing.*limit.axis.*limit.part = limit.most;
    CHECK(decode_dtd(encode_dtd(timing)).value().timing == timing);
    ++(timing.*limit.axis.*limit.part);
    CHECK(dtd_misfits(timing).at(0).message == limit.message);
    CHECK_THROWS_AS(encode_dtd(timing), std::out_of_range);
  }
  CHECK(dtd_misfits(kNoteTiming, {4095, 4095}).empty());
  CHECK(dtd_misfits(kNoteTiming, {4096, 1}).size() == 1);
}

TEST_CASE("a DTD's clock neither wraps nor becomes the mark of a display descriptor") {
  CHECK(to_hex(encode_dtd(with_clock(kNoteTiming, 655350))).substr(0, 4) == "ffff");
  CHECK(dtd_misfits(with_clock(kNoteTiming, 712750)).at(0).message ==
        "pixel clock is 712.75 MHz; an 18-byte DTD holds 0.01 to 655.35 MHz");
  CHECK(dtd_misfits(with_clock(kNoteTiming, 655351)).size() == 1);
  CHECK(dtd_misfits(with_clock(kNoteTiming, 4)).size() == 1);
}

TEST_CASE("any timing within a DTD's limits comes back the same") {
  std::mt19937 random(1);
  const auto upto = [&](int most) { return std::uniform_int_distribution(0, most)(random); };
  const auto axis = [&](int most_part) {
    Axis made{upto(4095), upto(most_part), upto(most_part), 0, static_cast<Polarity>(upto(1))};
    made.back_porch = upto(4095 - made.blanking());
    return made;
  };
  for (int i = 0; i < 20000; ++i) {
    const Timing timing = {10 + 10 * upto(65534), axis(1023), axis(63)};
    const SizeMm size = {upto(4095), upto(4095)};
    const DecodedDtd decoded = decode_dtd(encode_dtd(timing, size)).value();
    REQUIRE((decoded.timing == timing && decoded.size == size));
  }
}
