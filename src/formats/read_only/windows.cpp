// What Windows users have besides an EDID: the DTDs of Intel's graphics driver, and the modelines of a MonInfo report.
#include <fmt/core.h>

#include <algorithm>

#include "edid/edid_timing.hpp"
#include "formats/format.hpp"
#include "formats/scan/pattern.hpp"
#include "formats/scan/registry.hpp"
#include "formats/scan/x_flags.hpp"
#include "support/number.hpp"
#include "support/text.hpp"

namespace dtdgen {

//   HKR,, TotalDTDCount, %REG_DWORD%, 1
//   HKR,, DTD_1, %REG_BINARY%, 18 bytes of a DTD, 2 of flags
void read_intel_inf(Input& input) {
  constexpr std::string_view kPrefix = "dtd_";
  if (!mentions(input.text, kPrefix)) return;
  const std::vector<RegistryValue> values = registry_values(input.text);
  std::int64_t enabled = 0;
  for (const RegistryValue& value : values) {
    if (value.name == "totaldtdcount") enabled = parse_integer(value.data).value_or(0);
  }
  for (const RegistryValue& value : values) {
    const auto number =
        value.name.starts_with(kPrefix) ? parse_integer(value.name.substr(kPrefix.size())) : std::nullopt;
    const Bytes bytes = value.bytes();
    const bool is_whole = bytes.size() == kDtdSize || bytes.size() == kDtdSize + 2;
    const auto dtd = is_whole ? decode_dtd(bytes) : std::nullopt;
    if (!number || (is_whole && !dtd)) continue;
    input.add(fmt::format("DTD_{}", *number), value.at, [&](Candidate& candidate) {
      if (*number <= enabled) candidate.mark = "enabled";
      if (!dtd) {
        refuse("bad-value", candidate.place(),
               fmt::format("{} must be {} bytes in hex: a DTD and two of flags", candidate.label, kDtdSize + 2));
      }
      set_edid_timing(candidate, edid_timing_of(*dtd, {}));
    });
  }
}

//   Native/preferred timing.. 1024x768p at 60Hz (4:3)
//     Modeline............... "1024x768" 65.000 1024 1048 1184 1344 768 771 777 806 -hsync -vsync
void read_moninfo(Input& input) {
  if (input.has_edid) return;
  for_each_match(input, "modeline..", "modeline $ ? # # # # # # # #", [&](const Match& mode) {
    input.add("MonInfo's modeline " + quote(mode.taken[0].text), mode.at, [&](Candidate& candidate) {
      if (mode.behind("native/preferred", 8)) candidate.mark = "preferred";
      // The clock has the decimal mark of the computer that made the report.
      const std::string clock = replace_all(mode.taken[1].text, ",", ".");
      candidate.sheet.pixel_clock_hz = figure_of(megahertz({clock, mode.taken[1].at}, candidate.sheet.file));
      mode.set_axis(Direction::horizontal, 2, candidate);
      mode.set_axis(Direction::vertical, 6, candidate);
      read_x_flags(leading_x_flags(mode.after), candidate);
    });
  });
}

}  // namespace dtdgen
