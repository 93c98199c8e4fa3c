// From the members of an igd_display_info_t to a Datasheet, whether C text or a firmware image gave them.
#pragma once

#include <array>
#include <string_view>

#include "timing/candidate.hpp"

namespace dtdgen {

constexpr std::int64_t kEmgdNative = 0x20000;
constexpr std::int64_t kEmgdBlankLow = 0x2000000;
constexpr std::int64_t kEmgdHsyncHigh = 0x4000000;
constexpr std::int64_t kEmgdVsyncHigh = 0x8000000;
constexpr std::int64_t kEmgdPixelDouble = 0x20000000;
constexpr std::int64_t kEmgdLineDouble = 0x40000000;
constexpr std::int64_t kEmgdInterlace = 0x80000000;

// Sets the polarities and the mark, and refuses a flag that changes the timing.
void read_emgd_flags(Stated flags, Candidate& candidate);

// The members up to the flags, in their order. Offsets and the driver's own members follow.
constexpr std::array<std::string_view, 16> kIegdMembers = {
    "width",     "height", "refresh",      "dclk",       "htotal",      "hblank_start", "hblank_end",  "hsync_start",
    "hsync_end", "vtotal", "vblank_start", "vblank_end", "vsync_start", "vsync_end",    "mode_number", "flags"};

// The place of `name` in that list, or the list's size.
std::size_t iegd_member_index(std::string_view name);

struct IegdFigures {
  std::array<Stated, kIegdMembers.size()> members;

  [[nodiscard]] Stated operator[](std::string_view name) const { return members.at(iegd_member_index(name)); }
};

// Refuses a record with borders, which a hint on its own looks like.
void set_iegd_record(const IegdFigures& record, Candidate& candidate);

// If `hint` is a centre-pan hint for `native`, gives the candidate of `native` its centre_pan and returns true.
// Warns where the hint's syncs are not where centring puts them.
bool add_iegd_hint(const IegdFigures& hint, const IegdFigures& native, Candidate& candidate);

}  // namespace dtdgen
