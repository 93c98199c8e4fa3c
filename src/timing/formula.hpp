// Timings by formula: VESA's CVT 1.2, with and without reduced blanking, and GTF 1.1 with its default curve.
// All are progressive and without margins. The arithmetic is in integers, so a result never depends on the machine.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "timing/timing.hpp"

namespace dtdgen {

// The bounds of a request, within which the arithmetic cannot overflow.
constexpr int kMostFormulaSide = 16384;
constexpr std::int64_t kLeastFormulaMillihertz = 1'000;
constexpr std::int64_t kMostFormulaMillihertz = 1'000'000;

struct FormulaRequest {
  int width = 0;
  int height = 0;
  std::int64_t refresh_millihertz = 60'000;
};

struct Formula {
  std::string_view name;   // "cvt-rb"
  std::string_view title;  // "VESA CVT with reduced blanking, version 1"
  // The active size is the request's, even where the standard rounds the width to cells of 8 pixels. For a very
  // small mode a porch may come out negative, and the sync or the clock 0.
  Timing (*timing)(const FormulaRequest& request);
};

std::span<const Formula> formulas();

}  // namespace dtdgen
