// Linux's struct drm_display_mode (drm/drm_modes.h), in the style of its panel drivers.
#include <fmt/core.h>

#include "formats/format.hpp"
#include "formats/scan/drm_flags.hpp"
#include "formats/scan/panel_desc.hpp"

namespace dtdgen {
namespace {

void read_display_mode(const Initialiser& initialiser, Candidate& candidate) {
  const MemberReader members{initialiser, kDrmFlags, candidate};
  set_clock_khz(candidate, members.required("clock"));
  for (const Direction direction : kDirections) {
    const std::string letter(name_of(direction).substr(0, 1));
    AxisSheet& axis = candidate.sheet.axis(direction);
    set_positions(axis, members.required(letter + "display"), members.required(letter + "sync_start"),
                  members.required(letter + "sync_end"), members.required(letter + "total"));
  }
  set_size(candidate, members.optional("width_mm").value, members.optional("height_mm").value);
  read_drm_flags(members.flags("flags"), candidate);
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
  const std::size_t first = input.candidates.size();
  read_initialisers(input, "hdisplay", "drm_display_mode", read_display_mode);
  read_panel_descs(input, first);
}

}  // namespace dtdgen
