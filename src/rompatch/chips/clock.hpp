// The 69000's video BIOS keeps a clock as whole MHz, and looks the synthesiser's M and N up in a table.
#pragma once

#include <optional>
#include <set>

#include "support/bytes.hpp"

namespace dtdgen {

constexpr int kLeastChipsMhz = 12;
constexpr int kMostChipsMhz = 170;

// The ROM picks the last divisor by the byte.
int last_divisor(int mhz);

struct ClockTable {
  std::size_t offset = 0;  // in the file: every M, then every N

  [[nodiscard]] std::size_t m_at(int mhz) const { return offset + static_cast<std::size_t>(mhz - kLeastChipsMhz); }
  [[nodiscard]] std::size_t n_at(int mhz) const { return m_at(mhz) + kMostChipsMhz - kLeastChipsMhz + 1; }
  // What the ROM programs for that byte; 0 for one outside the table, which gives nonsense.
  [[nodiscard]] int khz_of(ByteView file, int mhz) const;
};

// Nothing points to the table, so it is found by its content, within `size` bytes from `offset`.
std::optional<ClockTable> find_clock_table(ByteView file, std::size_t offset, std::size_t size);

struct ClockChoice {
  int mhz = 0;  // the byte for the panel's entry
  int khz = 0;
  int m = 0;
  int n = 0;
  bool is_new = false;  // the table's pair at `mhz` has to be rewritten
};

// The place of the table whose clock is nearest.
ClockChoice nearest_table_clock(ByteView file, const ClockTable& table, int wanted_khz);

// New divisors from `least_khz` to `most_khz`, for a place that is not `taken` and that no CRT mode uses.
std::optional<ClockChoice> finer_clock(int wanted_khz, int least_khz, int most_khz, const std::set<int>& taken);

}  // namespace dtdgen
