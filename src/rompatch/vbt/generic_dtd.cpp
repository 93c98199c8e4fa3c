#include "rompatch/vbt/generic_dtd.hpp"

#include <array>
#include <limits>

namespace dtdgen {
namespace {

// In the order of the entry, from byte 4 on.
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
constexpr std::size_t kGenericSizeAt = 20;
constexpr std::size_t kGenericFlagsAt = 24;
constexpr int kGenericHsyncPositive = 0x80;
constexpr int kGenericVsyncPositive = 0x40;

}  // namespace

std::vector<Misfit> generic_dtd_misfits(const Timing& timing) {
  return misfits_of(timing, kGenericFields, "VBT block 58");
}

GenericDtd decode_generic_dtd(ByteView entry) {
  const auto axis = [&](std::size_t at, int positive) {
    const int front_porch = read_u16(entry, at + 4);
    const int sync = read_u16(entry, at + 6);
    return Axis{read_u16(entry, at), front_porch, sync, read_u16(entry, at + 2) - front_porch - sync,
                (read_u8(entry, kGenericFlagsAt) & positive) != 0 ? Polarity::positive : Polarity::negative};
  };
  // A clock past 2 THz is no clock: it reads as an unused entry's does.
  const std::uint32_t khz = read_u32(entry, 0);
  return {{khz > std::numeric_limits<int>::max() ? 0 : static_cast<int>(khz), axis(4, kGenericHsyncPositive),
           axis(12, kGenericVsyncPositive)},
          {read_u16(entry, kGenericSizeAt), read_u16(entry, kGenericSizeAt + 2)}};
}

Bytes encode_generic_dtd(const GenericDtd& dtd, ByteView entry) {
  Bytes bytes(entry.begin(), entry.end());
  write_uint(bytes, 0, 4, dtd.timing.pixel_clock_khz);
  for (std::size_t i = 0; i < kGenericFields.size(); ++i) {
    write_uint(bytes, 4 + 2 * i, 2, value_of(dtd.timing, kGenericFields.at(i).field));
  }
  write_uint(bytes, kGenericSizeAt, 2, dtd.size.width);
  write_uint(bytes, kGenericSizeAt + 2, 2, dtd.size.height);
  write_uint(bytes, kGenericFlagsAt, 1,
             (read_u8(entry, kGenericFlagsAt) & ~(kGenericHsyncPositive | kGenericVsyncPositive)) |
                 (dtd.timing.horizontal.polarity == Polarity::positive ? kGenericHsyncPositive : 0) |
                 (dtd.timing.vertical.polarity == Polarity::positive ? kGenericVsyncPositive : 0));
  return bytes;
}

}  // namespace dtdgen
