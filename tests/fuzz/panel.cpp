// A panel file, from bytes to a checked and solved timing. What is accepted must be sound, and must be written as a
// file that gives the same timing.
#include "timing/panel.hpp"

#include <cstdlib>

#include "edid/dtd.hpp"
#include "panel/reader.hpp"
#include "panel/writer.hpp"
#include "support/decode.hpp"
#include "timing/setting_table.hpp"

namespace {

using namespace dtdgen;

void check_accepted(const Panel& panel, const PanelRequest& request) {
  for (const Axis& axis : {panel.native.horizontal, panel.native.vertical}) {
    if (axis.active < 1 || axis.sync < 1 || axis.front_porch < 0 || axis.back_porch < 0) std::abort();
  }
  Findings findings;
  if (check_dtd(panel.sheet, panel.native, Severity::warning, findings)) encode_dtd(panel.native);
  const auto again = work_out(read_datasheet(write_datasheet(panel.sheet), "again", findings),
                              {.platform = request.platform}, findings);
  if (!again || findings.has_errors() || again->native != panel.native) std::abort();
  for (const SettingRow& row : setting_rows()) {
    if (again->sheet.settings.value(row.setting) != panel.sheet.settings.value(row.setting)) std::abort();
  }
  for (const auto& [sequence, list] : panel.sheet.settings.commands) {
    if (again->sheet.settings.commands.at(sequence).commands != list.commands) std::abort();
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  Findings read;
  Datasheet sheet;
  try {
    sheet = read_datasheet(decode_text({data, size}, "fuzz", read), "fuzz", read);
  } catch (const Failure&) {
    return 0;
  }
  const Platform* platform = &platforms()[size % platforms().size()];
  for (const PanelRequest& request : {PanelRequest{}, PanelRequest{.platform = platform, .solve = true}}) {
    Findings findings = read;
    const auto panel = work_out(sheet, request, findings);
    if (!panel && !findings.has_errors()) std::abort();
    if (!findings.has_errors()) check_accepted(*panel, request);
  }
  return 0;
}
