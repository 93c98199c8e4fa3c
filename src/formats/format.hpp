// The formats of other tools. A format is one row of the table in format.cpp, and one file with its two functions.
// docs/formats.md describes them.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "formats/edid_files.hpp"
#include "support/finding.hpp"
#include "timing/candidate.hpp"
#include "timing/panel.hpp"

namespace dtdgen {

// Says what it rounds or leaves out. After adding an error, for a value that does not fit, its result is of no use.
using FormatWriter = std::string(const Panel& panel, Findings& findings);
// Adds every timing of its format that the text holds, and none for a text of another kind.
using FormatReader = void(Input& input);

struct Format {
  std::string_view name;
  FormatWriter* write;  // null for one that is only read
  FormatReader* read;   // null for one that the reader of EDIDs finds
  bool is_binary = false;
  EdidWrapper* wrap_edid = nullptr;  // for a format that holds an EDID, and so can hold an edited one
};

std::span<const Format> formats();
// Null for an unknown name.
const Format* find_format(std::string_view name);

FormatWriter write_edid, write_dtd, write_modeline, write_fbmodes, write_fbvar, write_dts, write_drm, write_iegd,
    write_emgd_xorg, write_ced, write_edid_hex, write_inf;
FormatReader read_edid, read_dtd, read_modeline, read_fbmodes, read_fbvar, read_dts, read_drm, read_iegd,
    read_emgd_xorg, read_ced;
// Those of read_only/.
FormatReader read_xrandr, read_edid_decode, read_display_timing, read_kernel_modes, read_modetest, read_hwinfo,
    read_vbt_decode, read_intel_inf, read_moninfo, read_raspberry_pi, read_intel_registers;
// A datasheet's own table. It has no syntax to know it by, so it is tried only on a text of no other format.
FormatReader read_datasheet_table;

// For the comment at the top of an export: "Example: 480x640, 60.000 Hz, 23.76 MHz". One printable line.
std::string heading_of(const Panel& panel);
// Warns that a stated setting is missing from the export, and says `why`.
void warn_not_exported(const Datasheet& sheet, Setting setting, std::string_view why, Findings& findings);
// Adds an error for each total that is above `most`, as `holder` keeps positions in fields of that size.
void check_totals(const Panel& panel, int most, std::string_view holder, Findings& findings);

}  // namespace dtdgen
