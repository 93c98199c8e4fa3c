#include "formats/format.hpp"

#include <fmt/core.h>

#include <array>

#include "support/text.hpp"
#include "timing/setting_table.hpp"

namespace dtdgen {
namespace {

// In the order of --help, and of the slots of a text that mixes formats. `inspect` counts on EDIDs coming first.
constexpr auto kFormats = std::to_array<Format>({
    {"edid", write_edid, read_edid, true, edid_as_binary},
    {"dtd", write_dtd, read_dtd},
    {"modeline", write_modeline, read_modeline},
    {"fbmodes", write_fbmodes, read_fbmodes},
    {"fbvar", write_fbvar, read_fbvar},
    {"dts", write_dts, read_dts},
    {"drm", write_drm, read_drm},
    {"iegd", write_iegd, read_iegd},
    {"emgd-xorg", write_emgd_xorg, read_emgd_xorg},
    {"ced", write_ced, read_ced},
    {"edid-hex", write_edid_hex, nullptr, false, edid_as_hex},
    {"inf", write_inf, nullptr, false, edid_as_inf},
    {"xrandr", nullptr, read_xrandr},
    {"edid-decode", nullptr, read_edid_decode},
    {"display-timing", nullptr, read_display_timing},
    {"kernel", nullptr, read_kernel_modes},
    {"modetest", nullptr, read_modetest},
    {"hwinfo", nullptr, read_hwinfo},
    {"intel-vbt-decode", nullptr, read_vbt_decode},
    {"intel-inf", nullptr, read_intel_inf},
    {"moninfo", nullptr, read_moninfo},
    {"raspberry-pi", nullptr, read_raspberry_pi},
    {"intel-registers", nullptr, read_intel_registers},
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

void warn_not_exported(const Datasheet& sheet, Setting setting, std::string_view why, Findings& findings) {
  findings.warning("setting-not-exported", sheet.place(sheet.settings[setting].at),
                   fmt::format("{} is left out, as {}", key_of(setting), why));
}

void check_totals(const Panel& panel, int most, std::string_view holder, Findings& findings) {
  const std::array<FieldLimit, 2> limits = {
      {{{Direction::horizontal, AxisPart::total}, most}, {{Direction::vertical, AxisPart::total}, most}}};
  report_misfits("format-field-range", Severity::error, misfits_of(panel.native, limits, holder), panel.sheet,
                 "dts and fbvar have no such limit", findings);
}

}  // namespace dtdgen
