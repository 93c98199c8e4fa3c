// Linux's struct drm_display_mode (drm/drm_modes.h), in the style of its panel drivers.
#include <fmt/core.h>

#include <array>

#include "formats/format.hpp"
#include "formats/scan/c_text.hpp"

namespace dtdgen {
namespace {

// uapi/drm/drm_mode.h. Each axis has a bit for positive, then one for negative.
constexpr auto kDrmConstants = std::to_array<Constant>({{"DRM_MODE_FLAG_PHSYNC", 1 << 0},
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
constexpr auto kDrmRefusedFlags = std::to_array<NamedFlag>(
    {{1 << 4, "interlace"}, {1 << 5, "double scan"}, {1 << 12, "a doubled clock"}, {1 << 13, "a halved clock"}});
constexpr auto kDrmDroppedFlags = std::to_array<NamedFlag>({{7 << 6, "composite sync"}});

const Constant& drm_polarity_flag(Direction direction, Polarity polarity) {
  return kDrmConstants.at((direction == Direction::horizontal ? 0U : 2U) + (polarity == Polarity::positive ? 0U : 1U));
}

void read_display_mode(const Initialiser& initialiser, Candidate& candidate) {
  const MemberReader members{initialiser, kDrmConstants, candidate};
  const Stated flags = members.optional("flags");
  set_clock_khz(candidate, members.required("clock"));
  for (const Direction direction : kDirections) {
    const std::string letter(name_of(direction).substr(0, 1));
    AxisSheet& axis = candidate.sheet.axis(direction);
    set_positions(axis, members.required(letter + "display"), members.required(letter + "sync_start"),
                  members.required(letter + "sync_end"), members.required(letter + "total"));
    const auto is_set = [&](Polarity polarity) {
      return (flags.value & drm_polarity_flag(direction, polarity).value) != 0;
    };
    if (is_set(Polarity::positive) && is_set(Polarity::negative)) {
      refuse("bad-value", candidate.sheet.place(flags.at),
             fmt::format("flags makes the {} sync both positive and negative", name_of(direction)));
    }
    if (!is_set(Polarity::positive) && !is_set(Polarity::negative)) note_polarity_assumed(candidate, direction);
    axis.polarity = polarity_if(is_set(Polarity::positive));
  }
  set_size(candidate, members.optional("width_mm").value, members.optional("height_mm").value);
  check_flags(candidate, flags, kDrmRefusedFlags, kDrmDroppedFlags);
  if (const Stated skew = members.optional("hskew"); skew.value != 0) refuse_feature(candidate, skew.at, "hskew");
  if (const Stated scan = members.optional("vscan"); scan.value > 1) refuse_feature(candidate, scan.at, "vscan");
}

}  // namespace

std::string write_drm(const Panel& panel, Findings& findings) {
  check_totals(panel, kMostCount, "a drm_display_mode", findings);
  const Timing& timing = panel.native;
  std::string text =
      fmt::format("{}const struct drm_display_mode {} = {{\n\t.clock = {},\n", c_comment(heading_of(panel)),
                  c_identifier(panel.sheet.name, "mode"), timing.pixel_clock_khz);
  for (const Direction direction : kDirections) {
    const Axis& axis = axis_in(timing, direction);
    text += fmt::format(
        "\t.{0}display = {1},\n\t.{0}sync_start = {1} + {2},\n\t.{0}sync_end = {1} + {2} + {3},\n"
        "\t.{0}total = {1} + {2} + {3} + {4},\n",
        name_of(direction)[0], axis.active, axis.front_porch, axis.sync, axis.back_porch);
  }
  if (const auto size = panel.sheet.size_mm) {
    text += fmt::format("\t.width_mm = {},\n\t.height_mm = {},\n", size->width, size->height);
  }
  return text + fmt::format("\t.flags = {} | {},\n}};\n",
                            drm_polarity_flag(Direction::horizontal, timing.horizontal.polarity).name,
                            drm_polarity_flag(Direction::vertical, timing.vertical.polarity).name);
}

void read_drm(Input& input) {
  read_initialisers(input, "hdisplay", "drm_display_mode", read_display_mode);
}

}  // namespace dtdgen
