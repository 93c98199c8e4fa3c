#include "timing/iegd_figures.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace dtdgen {
namespace {

constexpr auto kEmgdRefusedFlags = std::to_array<NamedFlag>(
    {{kEmgdInterlace, "interlace"}, {kEmgdLineDouble, "double scan"}, {kEmgdPixelDouble, "doubled pixels"}});
constexpr auto kEmgdDroppedFlags = std::to_array<NamedFlag>({{kEmgdBlankLow, "the polarity of the blank signal"}});

// The mode that `hint` fits into `native`: it has a VESA mode's size, in the same frame. It may be the native size
// only if both are flagged native, as a list of modes has one size at several clocks.
std::optional<VesaMode> hinted_mode(const IegdFigures& hint, const IegdFigures& native) {
  for (const char* name : {"htotal", "hblank_start", "hblank_end", "vtotal", "vblank_start", "vblank_end"}) {
    if (hint[name].value != native[name].value) return std::nullopt;
  }
  const bool has_same_size =
      hint["width"].value == native["width"].value && hint["height"].value == native["height"].value;
  if (has_same_size && (hint["flags"].value & native["flags"].value & kEmgdNative) == 0) return std::nullopt;
  if (hint["height"].value > native["height"].value) return std::nullopt;
  return parse_mode(fmt::format("{}x{}", hint["width"].value, hint["height"].value)).value_or(ModeChoice{}).mode;
}

}  // namespace

std::size_t iegd_member_index(std::string_view name) {
  return static_cast<std::size_t>(std::find(kIegdMembers.begin(), kIegdMembers.end(), name) - kIegdMembers.begin());
}

void read_emgd_flags(Stated flags, Candidate& candidate) {
  if ((flags.value & kEmgdNative) != 0) candidate.mark = "native";
  candidate.sheet.horizontal.polarity = polarity_if((flags.value & kEmgdHsyncHigh) != 0);
  candidate.sheet.vertical.polarity = polarity_if((flags.value & kEmgdVsyncHigh) != 0);
  check_flags(candidate, flags, kEmgdRefusedFlags, kEmgdDroppedFlags);
}

void set_iegd_record(const IegdFigures& record, Candidate& candidate) {
  read_emgd_flags(record["flags"], candidate);
  set_clock_khz(candidate, record["dclk"]);
  for (const Direction direction : kDirections) {
    const std::string letter(name_of(direction).substr(0, 1));
    const Stated active = record[direction == Direction::horizontal ? "width" : "height"];
    const auto count = [&](const char* name) {
      return Stated{record[letter + name].value + 1, record[letter + name].at};
    };
    if (count("blank_start").value != active.value || count("blank_end").value != count("total").value) {
      refuse("cannot-express", candidate.sheet.place(count("blank_start").at),
             fmt::format("{} has borders, which a panel file cannot express: its {}blank is {}-{}, and not {}-{}",
                         candidate.label, letter, count("blank_start").value - 1, count("blank_end").value - 1,
                         active.value - 1, count("total").value - 1),
             "every position is a count minus one; a centre-pan hint is read only beside its native record");
    }
    set_positions(candidate.sheet.axis(direction), active, count("sync_start"), count("sync_end"), count("total"));
  }
}

bool add_iegd_hint(const IegdFigures& hint, const IegdFigures& native, Candidate& candidate) {
  const auto mode = hinted_mode(hint, native);
  if (!mode) return false;
  const auto size = [&](const char* name) {
    return static_cast<int>(std::clamp<std::int64_t>(native[name].value, 0, kMostCount));
  };
  const CentrePan rule = centre_pan_of({0, {size("width")}, {size("height")}}, *mode, 0);
  for (const char* name : {"hsync_start", "hsync_end", "vsync_start", "vsync_end"}) {
    const std::int64_t expected = native[name].value - (name[0] == 'h' ? rule.hsync_shift : rule.vsync_shift);
    if (hint[name].value == expected) continue;
    candidate.findings.warning("hint-differs", candidate.sheet.place(hint[name].at),
                               fmt::format("the hint's {} is {}, but centring mode {} gives {}", name, hint[name].value,
                                           name_of(*mode), expected),
                               "a panel file names only the mode, so dtdgen will use the centred value");
  }
  CentrePanRequest request{.choice = {mode}, .at = hint["width"].at};
  const Stated khz = hint["dclk"];
  if (khz.value != native["dclk"].value) request.pixel_clock_hz = figure_of({khz.value * 1000, khz.at});
  candidate.sheet.centre_pan = request;
  return true;
}

}  // namespace dtdgen
