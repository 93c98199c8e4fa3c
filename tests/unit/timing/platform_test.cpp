#include "timing/platform.hpp"

#include <doctest/doctest.h>

#include <array>
#include <cmath>

using namespace dtdgen;

TEST_CASE("the nearest clocks are those that the drivers' limits give") {
  const std::array wanted = {23760, 27000, 33260, 65000};
  for (const auto& [name, nearest] : {std::pair("us15w", std::array{23755, 27048, 33257, 65143}),
                                      std::pair("gm45", std::array{23771, 27000, 33306, 65143}),
                                      std::pair("e6xx", std::array{23810, 26786, 33333, 66667})}) {
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      CHECK(real_clock(port_for(*find_platform(name), Interface::lvds, wanted.at(i)), wanted.at(i)).clock_khz ==
            nearest.at(i));
    }
  }
}

TEST_CASE("the E6xx has fewer than 50 clocks") {
  const Port port = port_for(*find_platform("e6xx"), {}, 30000);
  CHECK(clocks_within(port.clocks, port.pll->clock_khz).size() < 50);
}

TEST_CASE("every Intel divisor set obeys Linux's formula") {
  for (const char* name : {"i945", "gm45", "ironlake"}) {
    for (const Interface interface : {Interface::lvds, Interface::lvds_dual}) {
      const Port port = port_for(*find_platform(name), interface, 100000);
      REQUIRE(port.clocks.size() > 100);
      for (const Divisors& d : port.clocks) {
        const double khz = (std::string(name) == "ironlake" ? 120000.0 : 96000.0) * (5 * (d.m1 + 2) + d.m2 + 2) /
                           (d.n + 2) / d.p1 / d.p2;
        REQUIRE((d.m2 < d.m1 && d.p2 == (interface == Interface::lvds ? 14 : 7) && std::abs(khz - d.clock_khz) <= 0.5));
      }
    }
  }
}

TEST_CASE("every 69000 divisor set obeys the chips driver's constraints") {
  const Port port = port_for(*find_platform("ct69000"), {}, 25175);
  for (const Divisors& d : port.clocks) {
    const double vco_khz = 14318.18 * 4 * d.m / d.n;
    REQUIRE((vco_khz > 100000 && vco_khz < 220000.5 && 14318.18 / d.n >= 150 && 32 % d.p1 == 0));
    REQUIRE(std::abs(vco_khz / d.p1 - d.clock_khz) <= 0.501);
  }
  // VGA's clock is 14.31818 MHz x 4 x 102 / 29 / 8 = 25.180 MHz at worst.
  CHECK(std::abs(real_clock(port, 25175).clock_khz - 25175) <= 5);
}
