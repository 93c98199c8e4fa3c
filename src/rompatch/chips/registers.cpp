#include "rompatch/chips/registers.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/bytes.hpp"
#include "support/number.hpp"

namespace dtdgen {
namespace {

constexpr int kCharacter = 8;  // pixels
constexpr std::int64_t kChipsReferenceHz = 14'318'180;

// A count of 12 bits: a register, and a nibble of another. It holds the count less `less`.
struct FrCount {
  std::uint8_t low;
  std::uint8_t high;
  unsigned shift;
  int less;

  [[nodiscard]] int read(const FrRegisters& fr) const { return fr[low] + ((fr[high] >> shift & 0x0f) << 8) + less; }
  void write(FrRegisters& fr, int count) const {
    const Bytes field = uint_bytes(2, std::int64_t{count - less} << 4);
    fr[low] = static_cast<std::uint8_t>(field[0] >> 4 | field[1] << 4);
    fr[high] = static_cast<std::uint8_t>(fr[high] | field[1] >> 4 << shift);
  }
};

constexpr FrCount kLineActive{0x20, 0x25, 0, 1};
constexpr FrCount kLineSync{0x21, 0x25, 4, 1};
constexpr FrCount kLineTotal{0x23, 0x26, 0, 5};
constexpr FrCount kLinePinSync{0x24, 0x26, 4, 2};
constexpr FrCount kFrameActive{0x30, 0x35, 0, 1};
constexpr FrCount kFrameSync{0x31, 0x35, 4, 1};
constexpr FrCount kFrameTotal{0x33, 0x36, 0, 2};
constexpr FrCount kFramePinDelay{0x34, 0x36, 4, 1};

Axis axis_from(int active, int sync_start, int sync, int total, int unit, bool is_negative) {
  return {active * unit, (sync_start - active) * unit, sync * unit, (total - sync_start - sync) * unit,
          is_negative ? Polarity::negative : Polarity::positive};
}

}  // namespace

bool is_stn(const FrRegisters& fr) {
  return (fr[0x10] & 3) != 0;
}

Timing timing_of(const FrRegisters& fr, int pixel_clock_khz) {
  const int start = (is_stn(fr) ? kLineSync : kLinePinSync).read(fr);
  const int sync = is_stn(fr) ? (fr[0x22] - fr[0x21]) & 31 : (fr[0x27] & 0x7f) + 1;
  return {pixel_clock_khz,
          axis_from(kLineActive.read(fr), start, sync, kLineTotal.read(fr), kCharacter, (fr[kFrPolarity] & 4) != 0),
          axis_from(kFrameActive.read(fr), kFrameSync.read(fr), (fr[0x32] - fr[0x31]) & 15, kFrameTotal.read(fr), 1,
                    (fr[kFrPolarity] & 8) != 0)};
}

std::pair<int, int> pin_vsync(const FrRegisters& fr) {
  if ((fr[0x37] & 0x40) != 0) return {timing_of(fr, 0).vertical.sync, 0};
  return {(fr[0x37] >> 3 & 7) + 1, (fr[0x37] & 0x80) != 0 ? 0 : kFramePinDelay.read(fr)};
}

std::vector<Misfit> chips_misfits(const Timing& timing) {
  constexpr std::array<FieldLimit, 4> kLimits = {{{{Direction::horizontal, AxisPart::sync}, 31 * kCharacter},
                                                  {{Direction::horizontal, AxisPart::total}, 4096},
                                                  {{Direction::vertical, AxisPart::sync}, 15},
                                                  {{Direction::vertical, AxisPart::total}, 4096}}};
  std::vector<Misfit> misfits = misfits_of(timing, kLimits, "the Chips 69000");
  for (const AxisPart part : {AxisPart::active, AxisPart::front_porch, AxisPart::sync, AxisPart::back_porch}) {
    const Field field{Direction::horizontal, part};
    const int pixels = value_of(timing, field);
    const int least = part == AxisPart::active ? kLineTotal.less * kCharacter : 0;
    if (pixels % kCharacter == 0 && pixels >= least) continue;
    misfits.push_back({Misfit::Of::field, field,
                       fmt::format("{} is {} pixels; the Chips 69000 counts a line in steps of {}{}", name_of(field),
                                   pixels, kCharacter, pixels < least ? fmt::format(", from {} on", least) : "")});
  }
  return misfits;
}

std::vector<std::pair<std::uint8_t, std::uint8_t>> timing_registers(const Timing& timing) {
  const Axis& h = timing.horizontal;
  const Axis& v = timing.vertical;
  const int start = (h.active + h.front_porch) / kCharacter;
  FrRegisters fr{};
  kLineActive.write(fr, h.active / kCharacter);
  kLineSync.write(fr, start);
  kLinePinSync.write(fr, start);
  kLineTotal.write(fr, h.total() / kCharacter);
  kFrameActive.write(fr, v.active);
  kFrameSync.write(fr, v.active + v.front_porch);
  kFrameTotal.write(fr, v.total());
  write_uint(fr, 0x22, 1, (start - 1 + h.sync / kCharacter) % 32);  // a sync's end is compared in its low bits
  write_uint(fr, 0x32, 1, (v.active + v.front_porch - 1 + v.sync) % 16);
  write_uint(fr, 0x27, 1, h.sync / kCharacter - 1);
  write_uint(fr, 0x37, 1, 0x80 + 8 * (std::min(v.sync, kLongestPinVsync) - 1));
  std::vector<std::pair<std::uint8_t, std::uint8_t>> values;
  for (const int first : {0x20, 0x30}) {
    for (auto index = static_cast<std::uint8_t>(first); index < first + 8; ++index)
      values.emplace_back(index, fr[index]);
  }
  return values;
}

std::uint8_t polarity_bits(const Timing& timing) {
  return (timing.horizontal.polarity == Polarity::negative ? 4 : 0) |
         (timing.vertical.polarity == Polarity::negative ? 8 : 0);
}

int synthesised_khz(int m, int n, int divisor) {
  return n == 0 ? 0 : static_cast<int>(divide_rounded(kChipsReferenceHz * m, std::int64_t{n} * divisor * 1000));
}

}  // namespace dtdgen
