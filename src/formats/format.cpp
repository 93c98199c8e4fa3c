#include "formats/format.hpp"

#include <fmt/core.h>

#include <array>

#include "support/text.hpp"

namespace dtdgen {
namespace {

// In the order of --help, and of the slots of a text that mixes formats. `inspect` counts on EDIDs coming first.
constexpr auto kFormats = std::to_array<Format>({
    {"edid", write_edid, read_edid, true},
    {"dtd", write_dtd, read_dtd},
    {"modeline", write_modeline, read_modeline},
    {"fbmodes", write_fbmodes, read_fbmodes},
    {"fbvar", write_fbvar, read_fbvar},
    {"dts", write_dts, read_dts},
    {"drm", write_drm, read_drm},
    {"iegd", write_iegd, read_iegd},
    {"emgd-xorg", write_emgd_xorg, read_emgd_xorg},
    {"ced", write_ced, read_ced},
    {"xrandr", nullptr, read_xrandr},
    {"edid-decode", nullptr, read_edid_decode},
});

}  // namespace

std::span<const Format> formats() {
  return kFormats;
}

const Format* find_format(std::string_view name) {
  for (const Format& format : kFormats) {
    if (format.name == name) return &format;
  }
  return nullptr;
}

std::string heading_of(const Panel& panel) {
  return fmt::format("{}: {}", printable(panel.sheet.name), summary_of(panel.native));
}

void check_totals(const Panel& panel, int most, std::string_view holder, Findings& findings) {
  const std::array<FieldLimit, 2> limits = {
      {{{Direction::horizontal, Part::total}, most}, {{Direction::vertical, Part::total}, most}}};
  report_misfits("format-field-range", Severity::error, misfits_of(panel.native, limits, holder), panel.sheet,
                 "dts and fbvar have no such limit", findings);
}

}  // namespace dtdgen
