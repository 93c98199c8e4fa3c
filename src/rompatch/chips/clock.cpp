#include "rompatch/chips/clock.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "rompatch/chips/registers.hpp"
#include "support/number.hpp"
#include "timing/interval.hpp"

namespace dtdgen {
namespace {

// In whole MHz, the clocks of VGA's and VESA's modes up to 1600x1200, and of the ROMs' own.
constexpr std::array kCrtMhz = {14, 25, 28, 31, 32, 36, 40, 44,  45,  46,  49,  50,  56, 57,
                                65, 74, 75, 78, 79, 94, 95, 108, 121, 135, 157, 158, 162};
constexpr int kMisreadMhz = 112;  // in the emulator, every ROM programs 72.4 MHz for it

// A few places may have been rewritten, by an earlier patch.
bool is_clock_table(ByteView file, const ClockTable& table) {
  constexpr int kMostStrays = 8;
  int strays = 0;
  for (int mhz = kLeastChipsMhz; mhz <= 110 && strays <= kMostStrays; ++mhz) {
    if (std::abs(table.khz_of(file, mhz) - 1000 * mhz) > 20 * mhz) ++strays;
  }
  return strays <= kMostStrays;
}

// A small N makes a steadier clock, so the first that comes within 0.05 % is taken.
std::optional<ClockChoice> divisors_at(int mhz, int wanted_khz, Interval allowed) {
  constexpr Interval kVcoKhz = {100'000, 220'000};
  constexpr Interval kM = {3, 255};
  const int divisor = last_divisor(mhz);
  std::optional<ClockChoice> best;
  for (int n = 3; n <= kM.high && (!best || std::abs(best->khz - wanted_khz) * 2000 > wanted_khz); ++n) {
    const auto below = static_cast<int>(std::int64_t{wanted_khz} * n * divisor / synthesised_khz(1, 1, 1));
    for (const int m : {below, below + 1}) {
      const int khz = synthesised_khz(m, n, divisor);
      if (!kM.contains(m) || !allowed.contains(khz) || !kVcoKhz.contains(khz * divisor)) continue;
      if (!best || std::abs(khz - wanted_khz) < std::abs(best->khz - wanted_khz)) best = {mhz, khz, m, n, true};
    }
  }
  return best;
}

}  // namespace

int last_divisor(int mhz) {
  if (mhz < 14) return 16;
  if (mhz < 28) return 8;
  if (mhz < 56) return 4;
  return mhz < 111 ? 2 : 1;
}

int ClockTable::khz_of(ByteView file, int mhz) const {
  if (mhz < kLeastChipsMhz || mhz > kMostChipsMhz || mhz == kMisreadMhz) return 0;
  return synthesised_khz(read_u8(file, m_at(mhz)), read_u8(file, n_at(mhz)), last_divisor(mhz));
}

std::optional<ClockTable> find_clock_table(ByteView file, std::size_t offset, std::size_t size) {
  std::optional<ClockTable> found;
  for (ClockTable table{offset}; table.n_at(kMostChipsMhz) < offset + size; ++table.offset) {
    if (!is_clock_table(file, table)) continue;
    if (found) return std::nullopt;
    found = table;
  }
  return found;
}

ClockChoice nearest_table_clock(ByteView file, const ClockTable& table, int wanted_khz) {
  ClockChoice best;
  for (int mhz = kLeastChipsMhz; mhz <= kMostChipsMhz; ++mhz) {
    const int khz = table.khz_of(file, mhz);
    if (khz != 0 && (best.mhz == 0 || std::abs(khz - wanted_khz) < std::abs(best.khz - wanted_khz)))
      best = {mhz, khz, file[table.m_at(mhz)], file[table.n_at(mhz)]};
  }
  return best;
}

std::optional<ClockChoice> finer_clock(int wanted_khz, int least_khz, int most_khz, const std::set<int>& taken) {
  const auto nearest = static_cast<int>(divide_rounded(wanted_khz, 1000));
  for (int distance = 0; distance <= kMostChipsMhz; ++distance) {
    for (const int mhz : {nearest - distance, nearest + distance}) {
      const bool is_free = mhz >= kLeastChipsMhz && mhz <= kMostChipsMhz && mhz != kMisreadMhz &&
                           !taken.contains(mhz) && std::ranges::count(kCrtMhz, mhz) == 0;
      if (!is_free) continue;
      if (const auto choice = divisors_at(mhz, wanted_khz, {least_khz, most_khz})) return choice;
    }
  }
  return std::nullopt;
}

}  // namespace dtdgen
