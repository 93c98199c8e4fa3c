#include "rompatch/resident/layout.hpp"

#include <algorithm>

namespace dtdgen {
namespace {

constexpr int kBankPixels = 0x10000;
constexpr int kPitchStep = 64;  // Intel's planes take a stride in steps of 64 bytes
constexpr int kPitchesTried = 4;

// The first bank from which there are enough lines above the picture, and no line of the panel crosses the end of a
// line in memory. The banks' starts repeat their places in a line, so the search ends after one round.
std::optional<MemoryLayout> lay_out_with(int pitch, const Timing& native, const VesaMode& mode) {
  const int lines_above = (native.vertical.active - mode.height) / 2;
  const int columns_lost = (mode.width - native.horizontal.active) / 2;  // negative for a narrower mode
  const int least_banks = lines_above * pitch / kBankPixels;
  for (int banks = least_banks; banks <= least_banks + pitch / kPitchStep + 1; ++banks) {
    const int start = banks * kBankPixels - lines_above * pitch + columns_lost;
    if (start < 0 || start % pitch + native.horizontal.active > pitch) continue;
    const int end =
        std::max((start / pitch + native.vertical.active) * pitch, banks * kBankPixels + mode.height * pitch);
    return MemoryLayout{pitch, banks, start % pitch, start / pitch, (end + kBankPixels - 1) / kBankPixels};
  }
  return std::nullopt;
}

}  // namespace

MemoryLayout lay_out_picture(const Timing& native, const VesaMode& mode) {
  const int least_pitch = (std::max(mode.width, native.horizontal.active) + kPitchStep - 1) / kPitchStep * kPitchStep;
  std::optional<MemoryLayout> best = lay_out_with(least_pitch, native, mode);
  if (best && mode.width >= native.horizontal.active) return *best;
  // Of the longer lines, the one that takes the least memory.
  for (int step = 1; step < kPitchesTried || !best; ++step) {
    const auto layout = lay_out_with(least_pitch + step * kPitchStep, native, mode);
    if (layout && (!best || layout->all_banks < best->all_banks)) best = layout;
  }
  return *best;
}

}  // namespace dtdgen
