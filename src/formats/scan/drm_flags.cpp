#include "formats/scan/drm_flags.hpp"

namespace dtdgen {
namespace {

constexpr auto kDrmRefusedFlags = std::to_array<NamedFlag>(
    {{1 << 4, "interlace"}, {1 << 5, "double scan"}, {1 << 12, "a doubled clock"}, {1 << 13, "a halved clock"}});
constexpr auto kDrmDroppedFlags = std::to_array<NamedFlag>({{7 << 6, "composite sync"}, {0x1f << 14, "stereo"}});

}  // namespace

const Constant& drm_polarity_flag(Direction direction, Polarity polarity) {
  // The list starts with PHSYNC, NHSYNC, PVSYNC and NVSYNC.
  const std::size_t positive = direction == Direction::horizontal ? 0 : 2;
  return kDrmFlags.at(polarity == Polarity::positive ? positive : positive + 1);
}

void read_drm_flags(Stated flags, Candidate& candidate) {
  for (const Direction direction : kDirections) {
    set_polarity_flags(candidate, direction, flags, drm_polarity_flag(direction, Polarity::positive).value,
                       drm_polarity_flag(direction, Polarity::negative).value);
  }
  check_flags(candidate, flags, kDrmRefusedFlags, kDrmDroppedFlags);
}

}  // namespace dtdgen
