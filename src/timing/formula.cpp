#include "timing/formula.hpp"

#include <algorithm>
#include <array>

#include "support/number.hpp"

namespace dtdgen {
namespace {

constexpr std::int64_t kCell = 8;
constexpr std::int64_t kSyncPercent = 8;
constexpr std::int64_t kSyncAndBackPorchUs = 550;
constexpr std::int64_t kReducedBlankingUs = 460;
constexpr std::int64_t kClockStepKhz = 250;
constexpr int kCvtFrontPorch = 3;
// As edid-decode has them: 7 lines at least, but exactly 6 in version 2 of reduced blanking.
constexpr int kCvtLeastBackPorch = 7;
constexpr int kRb2BackPorch = 6;

// The time of a line in microseconds, as a fraction.
struct LinePeriod {
  std::int64_t numerator;
  std::int64_t denominator;
};

// For `lines` that share what is left of a frame after `blank_us`.
LinePeriod line_period(const FormulaRequest& request, std::int64_t blank_us, std::int64_t lines) {
  return {1'000'000'000 - blank_us * request.refresh_millihertz, request.refresh_millihertz * lines};
}

int lines_beyond(std::int64_t us, LinePeriod period) {
  return static_cast<int>(us * period.denominator / period.numerator + 1);
}

// The blanking's share of a line is 30 % less 0.3 % for each microsecond (C' and M' of both standards). Returns
// blanking and active time in a common unit.
std::pair<std::int64_t, std::int64_t> duty_cycle(LinePeriod period) {
  const std::int64_t blanking = 300 * period.denominator - 3 * period.numerator;
  return {blanking, 1000 * period.denominator - blanking};
}

// The sync ends in the middle of the blanking.
Axis centred_axis(int active, std::int64_t blanking, std::int64_t sync, Polarity polarity) {
  return {active, static_cast<int>(blanking / 2 - sync), static_cast<int>(sync), static_cast<int>(blanking / 2),
          polarity};
}

// The length of the vertical sync tells the aspect ratio.
int cvt_vertical_sync(const FormulaRequest& request) {
  struct Aspect {
    int across;
    int down;
    int sync;
  };
  for (const auto [across, down, sync] : {Aspect{4, 3, 4}, {16, 9, 5}, {16, 10, 6}, {5, 4, 7}, {15, 9, 7}}) {
    const bool must_be_exact = down == 4;
    if (request.height * across / down == request.width && !(must_be_exact && request.height % down != 0)) return sync;
  }
  return 10;
}

Timing cvt(const FormulaRequest& request) {
  const std::int64_t cells = request.width / kCell * kCell;
  const LinePeriod period = line_period(request, kSyncAndBackPorchUs, request.height + kCvtFrontPorch);
  const int sync = cvt_vertical_sync(request);
  const int back_porch = std::max(lines_beyond(kSyncAndBackPorchUs, period) - sync, kCvtLeastBackPorch);
  const auto [blank_share, active_share] = duty_cycle(period);
  const std::int64_t ideal = std::max(cells * blank_share / active_share, cells / 4);  // 20 % of the line at least
  const std::int64_t blanking = ideal / (2 * kCell) * 2 * kCell;
  const std::int64_t total = cells + blanking;
  const std::int64_t khz = total * 1000 * period.denominator / period.numerator;
  return {static_cast<int>(khz / kClockStepKhz * kClockStepKhz),
          centred_axis(request.width, blanking, total * kSyncPercent / 100 / kCell * kCell, Polarity::negative),
          {request.height, kCvtFrontPorch, sync, back_porch, Polarity::positive}};
}

int reduced_blanking_lines(const FormulaRequest& request) {
  return lines_beyond(kReducedBlankingUs, line_period(request, kReducedBlankingUs, request.height));
}

std::int64_t khz_for(const FormulaRequest& request, std::int64_t horizontal_total, std::int64_t vertical_total) {
  return request.refresh_millihertz * horizontal_total * vertical_total / 1'000'000;
}

Timing cvt_rb(const FormulaRequest& request) {
  constexpr int kBlanking = 160;
  const int sync = cvt_vertical_sync(request);
  const Axis vertical{request.height, kCvtFrontPorch, sync,
                      std::max(reduced_blanking_lines(request) - kCvtFrontPorch - sync, kCvtLeastBackPorch)};
  const std::int64_t khz = khz_for(request, request.width / kCell * kCell + kBlanking, vertical.total());
  return {static_cast<int>(khz / kClockStepKhz * kClockStepKhz),
          centred_axis(request.width, kBlanking, 32, Polarity::positive), vertical};
}

Timing cvt_rb2(const FormulaRequest& request) {
  constexpr int kSync = 8;
  const Axis horizontal = centred_axis(request.width, 80, 32, Polarity::positive);
  const Axis vertical{request.height, std::max(reduced_blanking_lines(request) - kSync - kRb2BackPorch, 1), kSync,
                      kRb2BackPorch};
  return {static_cast<int>(khz_for(request, horizontal.total(), vertical.total())), horizontal, vertical};
}

Timing gtf(const FormulaRequest& request) {
  constexpr int kFrontPorch = 1;
  constexpr int kSync = 3;
  const std::int64_t cells = divide_rounded(request.width, kCell) * kCell;
  const LinePeriod estimate = line_period(request, kSyncAndBackPorchUs, request.height + kFrontPorch);
  const auto lines = static_cast<int>(divide_rounded(kSyncAndBackPorchUs * estimate.denominator, estimate.numerator));
  const Axis vertical{request.height, kFrontPorch, kSync, lines - kSync, Polarity::positive};
  const auto [blank_share, active_share] = duty_cycle(line_period(request, 0, vertical.total()));
  const std::int64_t blanking =
      divide_rounded(cells * std::max<std::int64_t>(blank_share, 0), active_share * 2 * kCell) * 2 * kCell;
  const std::int64_t total = cells + blanking;
  Axis horizontal = centred_axis(request.width, blanking, divide_rounded(total * kSyncPercent, 100 * kCell) * kCell,
                                 Polarity::negative);
  // The front porch takes up what the cells have more or less, which keeps the total and so the refresh.
  horizontal.front_porch += static_cast<int>(cells - request.width);
  return {static_cast<int>(divide_rounded(request.refresh_millihertz * total * vertical.total(), 1'000'000)),
          horizontal, vertical};
}

constexpr std::array<Formula, 4> kFormulas = {{{"cvt", "VESA CVT", cvt},
                                               {"cvt-rb", "VESA CVT with reduced blanking, version 1", cvt_rb},
                                               {"cvt-rb2", "VESA CVT with reduced blanking, version 2", cvt_rb2},
                                               {"gtf", "VESA GTF", gtf}}};

}  // namespace

std::span<const Formula> formulas() {
  return kFormulas;
}

}  // namespace dtdgen
