#include "timing/formula.hpp"

#include <doctest/doctest.h>

#include "examples.hpp"

using namespace dtdgen;

namespace {

constexpr Polarity kPositive = Polarity::positive;

Timing by_formula(std::string_view name, FormulaRequest request) {
  for (const Formula& formula : formulas()) {
    if (formula.name == name) return formula.timing(request);
  }
  FAIL("no such formula");
  return {};
}

}  // namespace

TEST_CASE("the formulas give the modes that VESA's DMT took from them") {
  // DMT 0x1c, 0x45, 0x44 and 0x57.
  CHECK(by_formula("cvt", {1280, 800}) == Timing{83500, {1280, 72, 128, 200}, {800, 3, 6, 22, kPositive}});
  CHECK(by_formula("cvt", {1920, 1200}) == Timing{193250, {1920, 136, 200, 336}, {1200, 3, 6, 36, kPositive}});
  CHECK(by_formula("cvt-rb", {1920, 1200}) == Timing{154000, {1920, 48, 32, 80, kPositive}, {1200, 3, 6, 26}});
  CHECK(by_formula("cvt-rb2", {4096, 2160}) == Timing{556744, {4096, 8, 32, 40, kPositive}, {2160, 48, 8, 6}});
}

TEST_CASE("no formula changes the active size, or overflows at the bounds of a request") {
  for (const Formula& formula : formulas()) {
    for (const int width : {1, 7, 1366, kMostFormulaSide}) {
      for (const int height : {1, 767, kMostFormulaSide}) {
        for (const std::int64_t rate : {kLeastFormulaMillihertz, kMostFormulaMillihertz}) {
          const Timing timing = formula.timing({width, height, rate});
          CHECK(timing.horizontal.active == width);
          CHECK(timing.vertical.active == height);
          CHECK(timing.pixel_clock_khz >= 0);
          CHECK(timing.vertical.total() <= 65535);
        }
      }
    }
  }
}
