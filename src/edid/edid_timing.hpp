// A detailed timing as an EDID lists it, whichever kind of descriptor holds it.
#pragma once

#include <string>

#include "edid/dtd.hpp"
#include "timing/candidate.hpp"

namespace dtdgen {

// A DTD, or DisplayID's Type I (version 1) or Type VII (version 2).
enum class TimingKind { dtd, type1, type7 };

struct EdidTiming {
  std::string origin;  // "DTD 1", "DisplayID timing 2"; DTDs are numbered as edid-decode numbers them
  Timing timing;       // as the bytes have it, see DecodedDtd
  SizeMm size = {};    // 0 where it is not stated
  int horizontal_border = 0;
  int vertical_border = 0;
  bool is_interlaced = false;
  bool is_stereo = false;
  bool has_composite_sync = false;
  bool is_flagged_preferred = false;  // only DisplayID has such a flag
  TimingKind kind = TimingKind::dtd;
  std::size_t offset = 0;  // in the EDID

  [[nodiscard]] bool has_borders() const { return horizontal_border != 0 || vertical_border != 0; }
};

// `timing` with its clock rounded to the steps of that kind: 1 kHz for Type VII, and else 10 kHz.
inline Timing held_as(TimingKind kind, const Timing& timing) {
  return kind == TimingKind::type7 ? timing : with_clock(timing, dtd_clock_khz(timing.pixel_clock_khz));
}

inline bool has_same_active_size(const Timing& a, const Timing& b) {
  return a.horizontal.active == b.horizontal.active && a.vertical.active == b.vertical.active;
}

inline EdidTiming edid_timing_of(const DecodedDtd& dtd, const std::string& origin) {
  return {.origin = origin,
          .timing = dtd.timing,
          .size = dtd.size,
          .horizontal_border = dtd.horizontal_border,
          .vertical_border = dtd.vertical_border,
          .is_interlaced = dtd.is_interlaced(),
          .is_stereo = dtd.is_stereo(),
          .has_composite_sync = !dtd.has_separate_sync()};
}

// From a DTD or a DisplayID timing.
void set_edid_timing(Candidate& candidate, const EdidTiming& entry);

}  // namespace dtdgen
