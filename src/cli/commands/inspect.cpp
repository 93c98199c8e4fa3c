#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/commands.hpp"
#include "cli/image_input.hpp"
#include "cli/panel_input.hpp"
#include "cli/reports/edid_report.hpp"
#include "cli/reports/flash_report.hpp"
#include "cli/reports/image_report.hpp"
#include "firmware/inspection.hpp"
#include "rompatch/comparison.hpp"
#include "support/text.hpp"
#include "timing/setting_table.hpp"

namespace dtdgen {
namespace {

std::vector<FieldGroup> only_differences(std::vector<FieldGroup> groups) {
  for (FieldGroup& group : groups) std::erase_if(group.rows, [](const Comparison& row) { return !row.differs(); });
  std::erase_if(groups, [](const FieldGroup& group) { return group.rows.empty(); });
  return groups;
}

void report_comparison(const std::vector<FieldGroup>& groups, const std::string& file, const Panel& panel,
                       Detail detail, Session& session) {
  const int earlier = session.findings.count(Severity::error);
  report_differences(groups, file, session.findings);
  const int differences = session.findings.count(Severity::error) - earlier;
  if (session.wants_json) {
    session.json()["comparison"] = {
        {"panel", panel.sheet.name}, {"matches", differences == 0}, {"fields", json_of(groups, "image", "datasheet")}};
    return;
  }
  session.text += text_of(detail == Detail::full ? groups : only_differences(groups), "image", "datasheet", "differs");
  session.text += differences == 0 ? fmt::format("\nMatches {}\n", printable(panel.sheet.name))
                                   : fmt::format("\nDiffers from {} in {}\n", printable(panel.sheet.name),
                                                 counted(differences, "field"));
}

void compare_edid(const EdidReport& edid, const std::string& file, const Panel& panel, Detail detail,
                  Session& session) {
  if (!edid.preferred) refuse("no-panel-table", {file}, "there is no timing to compare: " + edid.why_no_preferred);
  // A DTD rounds the clock; DisplayID may not have to.
  const int khz = panel.native.pixel_clock_khz;
  const Timing wanted = with_clock(panel.native, edid.preferred->pixel_clock_khz == khz ? khz : dtd_clock_khz(khz));
  std::vector<FieldGroup> groups = {{"Preferred timing", compare(fields_of(*edid.preferred), fields_of(wanted))}};
  if (const auto depth = panel.sheet.settings.value(Setting::colour_depth); depth && edid.colour_depth) {
    const auto field = [](std::int64_t bits) {
      Settings settings;
      settings[Setting::colour_depth].typ = bits;
      return fields_of(settings);
    };
    groups.push_back({"Input", compare(field(*edid.colour_depth), field(*depth))});
  }
  report_comparison(groups, file, panel, detail, session);
}

void inspect_flash(const Firmware& firmware, const PlaceChoice& choice, Detail detail, Session& session) {
  const VideoParts shown = inspect_parts(firmware, choice, session.findings);
  if (session.wants_json) {
    add_json(session.json(), firmware);
  } else {
    session.text = text_of(firmware, shown, detail);
    if (detail == Detail::brief && group_identical(shown).size() > 1)
      session.next_step = "give --part N to see what one of these holds, or -v to see all";
  }
  if (firmware.parts().empty() && firmware.plain_image().is_empty()) refuse_without_table(firmware);
}

void inspect_image(const Image& image, Detail detail, Session& session) {
  require_contents(image);
  check_contents(image, session.findings);
  if (session.wants_json) {
    add_json(session.json(), image);
  } else {
    session.text = text_of(image, detail);
  }
}

// False where the file holds no EDID.
bool inspect_edid(const Image& image, const std::optional<Panel>& panel, Detail detail, Session& session) {
  const auto edid = report_edid(image.bytes, image.file, session.json(), session.findings);
  if (!edid) return false;
  session.json()["kind"] = "EDID";
  session.text = edid->text;
  if (panel) compare_edid(*edid, image.file, *panel, detail, session);
  return true;
}

void run_inspect(const Arguments& arguments, Session& session) {
  const std::optional<int> slot = slot_of(arguments);
  const Detail detail = detail_of(arguments);
  const PlaceChoice choice = place_choice(arguments);
  std::optional<Panel> panel;
  if (const auto path = arguments.value("--panel")) {
    panel = load_panel(*path, panel_request(arguments), session);
  } else if (slot || choice.table.at || choice.table.layout != nullptr || arguments.has("--mode")) {
    cannot_run("usage", {}, "--slot, --at, --layout and --mode choose what is compared, so they need --panel");
  }

  const Bytes bytes = session.read(arguments["FILE"], kImageLimit);
  const Firmware firmware(bytes, display_name(arguments["FILE"]));
  const std::string& file = firmware.tree.file;
  session.json()["file"] = file;
  if (firmware.is_flash() || !choice.parts.empty()) {
    inspect_flash(firmware, choice, detail, session);
  } else {
    const Image image = firmware.plain_image();
    if (image.is_empty() && inspect_edid(image, panel, detail, session)) return;
    inspect_image(image, detail, session);
  }
  if (panel)
    report_comparison(compare_with_panel(firmware, choice, slot, *panel, session.findings), file, *panel, detail,
                      session);
}

}  // namespace

Command inspect_command() {
  return {
      "inspect",
      "Show what a flash image, a ROM, a VBT or an EDID holds, and compare it with a panel",
      {{"FILE", "", "An option ROM, a VBT, a flash image or an EDID"},
       {"--panel", "PANEL", "Compare it with this panel file; exit 1 on a difference"},
       slot_option(),
       mode_option(),
       part_option(),
       at_option(),
       layout_option(),
       verbose_option(),
       format_option()},
      {"dtdgen inspect flash.bin", "dtdgen inspect vbios.rom", "dtdgen inspect vbios.patched.rom --panel panel.yaml"},
      run_inspect};
}

}  // namespace dtdgen
