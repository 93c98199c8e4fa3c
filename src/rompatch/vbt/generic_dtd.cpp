#include "rompatch/vbt/generic_dtd.hpp"

#include <array>
#include <limits>

#include "rompatch/vbt/layout.hpp"

namespace dtdgen {
namespace {

// In the order of the entry, from hactive on.
constexpr std::array<FieldLimit, 8> kGenericFields = {{
    {{Direction::horizontal, AxisPart::active}, 0xffff},
    {{Direction::horizontal, AxisPart::blanking}, 0xffff},
    {{Direction::horizontal, AxisPart::front_porch}, 0xffff},
    {{Direction::horizontal, AxisPart::sync}, 0xffff},
    {{Direction::vertical, AxisPart::active}, 0xffff},
    {{Direction::vertical, AxisPart::blanking}, 0xffff},
    {{Direction::vertical, AxisPart::front_porch}, 0xffff},
    {{Direction::vertical, AxisPart::sync}, 0xffff},
}};

}  // namespace

std::vector<Misfit> generic_dtd_misfits(const Timing& timing) {
  return misfits_of(timing, kGenericFields, "VBT block 58");
}

GenericDtd decode_generic_dtd(ByteView entry) {
  using namespace generic_dtd_entry;
  const auto read_axis = [&](std::size_t at, std::uint8_t positive_bit) {
    const int active = read_u16(entry, at);
    const int blanking = read_u16(entry, at + 2);
    const int front_porch = read_u16(entry, at + 4);
    const int sync = read_u16(entry, at + 6);
    const bool is_positive = (read_u8(entry, kFlags) & positive_bit) != 0;
    return Axis{active, front_porch, sync, blanking - front_porch - sync,
                is_positive ? Polarity::positive : Polarity::negative};
  };
  // A clock too large for an int is read as 0, like that of an unused entry.
  const std::uint32_t khz = read_u32(entry, kPixelClock);
  const int clock_khz = khz > std::numeric_limits<int>::max() ? 0 : static_cast<int>(khz);
  return {{clock_khz, read_axis(kHactive, kHsyncPositivePolarityBit), read_axis(kVactive, kVsyncPositivePolarityBit)},
          {read_u16(entry, kWidthMm), read_u16(entry, kHeightMm)}};
}

Bytes encode_generic_dtd(const GenericDtd& dtd, ByteView entry) {
  using namespace generic_dtd_entry;
  Bytes bytes(entry.begin(), entry.end());
  write_uint(bytes, kPixelClock, 4, dtd.timing.pixel_clock_khz);
  for (std::size_t i = 0; i < kGenericFields.size(); ++i) {
    write_uint(bytes, kHactive + 2 * i, 2, value_of(dtd.timing, kGenericFields.at(i).field));
  }
  write_uint(bytes, kWidthMm, 2, dtd.size.width);
  write_uint(bytes, kHeightMm, 2, dtd.size.height);
  int flags = read_u8(entry, kFlags) & ~(kHsyncPositivePolarityBit | kVsyncPositivePolarityBit);
  if (dtd.timing.horizontal.polarity == Polarity::positive) flags |= kHsyncPositivePolarityBit;
  if (dtd.timing.vertical.polarity == Polarity::positive) flags |= kVsyncPositivePolarityBit;
  write_uint(bytes, kFlags, 1, flags);
  return bytes;
}

}  // namespace dtdgen
