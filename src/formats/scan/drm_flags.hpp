// The flags of Linux's drm_display_mode (uapi/drm/drm_mode.h), which C names, the kernel prints in hex, and modetest
// spells out.
#pragma once

#include <array>

#include "formats/scan/c_text.hpp"

namespace dtdgen {

// Each axis has a bit for positive, then one for negative.
inline constexpr auto kDrmFlags = std::to_array<Constant>({{"DRM_MODE_FLAG_PHSYNC", 1 << 0},
                                                           {"DRM_MODE_FLAG_NHSYNC", 1 << 1},
                                                           {"DRM_MODE_FLAG_PVSYNC", 1 << 2},
                                                           {"DRM_MODE_FLAG_NVSYNC", 1 << 3},
                                                           {"DRM_MODE_FLAG_INTERLACE", 1 << 4},
                                                           {"DRM_MODE_FLAG_DBLSCAN", 1 << 5},
                                                           {"DRM_MODE_FLAG_CSYNC", 1 << 6},
                                                           {"DRM_MODE_FLAG_PCSYNC", 1 << 7},
                                                           {"DRM_MODE_FLAG_NCSYNC", 1 << 8},
                                                           {"DRM_MODE_FLAG_HSKEW", 1 << 9},
                                                           {"DRM_MODE_FLAG_DBLCLK", 1 << 12},
                                                           {"DRM_MODE_FLAG_CLKDIV2", 1 << 13}});

const Constant& drm_polarity_flag(Direction direction, Polarity polarity);

// Sets the polarities, and refuses a flag that changes the timing.
void read_drm_flags(Stated flags, Candidate& candidate);

}  // namespace dtdgen
