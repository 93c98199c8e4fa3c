#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/commands.hpp"
#include "cli/image_input.hpp"
#include "cli/panel_input.hpp"
#include "cli/part_choice.hpp"
#include "cli/reports/edid_report.hpp"
#include "cli/reports/flash_report.hpp"
#include "cli/reports/image_report.hpp"
#include "rompatch/comparison.hpp"
#include "support/text.hpp"
#include "timing/rules.hpp"
#include "timing/setting_table.hpp"

namespace dtdgen {
namespace {

void check_contents(const Image& image, Findings& findings) {
  for (const OptionRom& rom : image.roms) {
    check_rom(rom, image.file, findings);
    if (!rom.is_truncated()) continue;
    findings.warning("rom-truncated", {image.file},
                     fmt::format("the ROM at {:#x} is truncated to {} of {} bytes, so it cannot be patched or flashed",
                                 rom.offset, rom.present, rom.length));
  }
  for (const auto& [vbt, panels] : image.vbts) {
    if (vbt.fault.empty()) {
      check_vbt(vbt, image.file, findings);
    } else {
      findings.error("vbt-corrupt", {image.file},
                     fmt::format("the VBT at {:#x} cannot be read: {}", vbt.offset, vbt.fault));
    }
  }
}

void report_comparison(const std::vector<FieldGroup>& groups, const std::string& file, const Panel& panel,
                       Session& session) {
  const int earlier = session.findings.count(Severity::error);
  report_differences(groups, file, session.findings);
  const int differences = session.findings.count(Severity::error) - earlier;
  if (session.wants_json) {
    session.json()["comparison"] = {
        {"panel", panel.sheet.name}, {"matches", differences == 0}, {"fields", json_of(groups, "image", "datasheet")}};
    return;
  }
  session.text += text_of(groups, "image", "datasheet", "differs");
  session.text += differences == 0 ? fmt::format("\nMatches {}\n", printable(panel.sheet.name))
                                   : fmt::format("\nDiffers from {} in {}\n", printable(panel.sheet.name),
                                                 counted(differences, "field"));
}

void compare_edid(const EdidReport& edid, const std::string& file, const Panel& panel, Session& session) {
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
  report_comparison(groups, file, panel, session);
}

std::vector<FieldGroup> compare_table(const Image& image, const Arguments& arguments, const Panel& panel,
                                      Findings& findings) {
  const TargetPtr target = choose_target(image, target_choice(arguments));
  check_drivers_of(target->platform(slot_of(arguments), panel.sheet), panel, findings);
  return target->compare(slot_of(arguments), panel, findings);
}

// Without --part, every copy of the panel table has to match.
void compare_copies(const Firmware& firmware, const Arguments& arguments, const Panel& panel, Session& session) {
  const auto compared = [&](const Image& image) { return compare_table(image, arguments, panel, session.findings); };
  Findings told_already;
  const VideoParts parts = tables_to_read(firmware, arguments, told_already);
  std::vector<FieldGroup> groups = parts.empty() ? compared(firmware.plain_image()) : std::vector<FieldGroup>();
  for (const VideoParts& identical : group_identical(parts)) {
    for (FieldGroup& group : compared(identical.front()->image)) {
      group.title += fmt::format(" ({})", numbers_of(identical));
      groups.push_back(std::move(group));
    }
  }
  report_comparison(groups, firmware.tree.file, panel, session);
}

void inspect_flash(const Firmware& firmware, const Arguments& arguments, const std::optional<Panel>& panel,
                   Session& session) {
  warn_of_unread(firmware, session.findings);
  VideoParts shown = arguments.has("--part") ? named_parts(firmware, arguments) : all_parts(firmware);
  if (!arguments.has("--part"))
    std::erase_if(shown, [](const VideoPart* part) { return !part->has_table && part->vbt() == nullptr; });
  for (const VideoParts& identical : group_identical(shown)) check_contents(identical.front()->image, session.findings);
  if (session.wants_json) {
    add_json(session.json(), firmware);
  } else {
    session.text = text_of(firmware, shown);
  }
  if (panel) {
    compare_copies(firmware, arguments, *panel, session);
  } else if (firmware.parts().empty() && firmware.plain_image().is_empty()) {
    refuse_without_table(firmware);
  }
}

void run_inspect(const Arguments& arguments, Session& session) {
  const std::optional<int> slot = slot_of(arguments);
  const TargetChoice choice = target_choice(arguments);
  std::optional<Panel> panel;
  if (const auto path = arguments.value("--panel")) {
    panel = load_panel(*path, panel_request(arguments), session);
  } else if (slot || choice.at || choice.layout != nullptr || arguments.has("--mode")) {
    cannot_run("usage", {}, "--slot, --at, --layout and --mode choose what is compared, so they need --panel");
  }

  const Bytes bytes = session.read(arguments["FILE"], kImageLimit);
  const Firmware firmware(bytes, display_name(arguments["FILE"]));
  session.json()["file"] = firmware.tree.file;
  if (firmware.is_flash() || arguments.has("--part")) return inspect_flash(firmware, arguments, panel, session);
  const Image image = firmware.plain_image();
  if (image.is_empty()) {
    if (const auto edid = report_edid(bytes, image.file, session.json(), session.findings)) {
      session.json()["kind"] = "EDID";
      session.text = edid->text;
      if (panel) compare_edid(*edid, image.file, *panel, session);
      return;
    }
  }
  require_contents(image);
  check_contents(image, session.findings);
  if (session.wants_json) {
    add_json(session.json(), image);
  } else {
    session.text = text_of(image);
  }
  if (!panel) return;
  report_comparison(compare_table(image, arguments, *panel, session.findings), image.file, *panel, session);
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
       format_option()},
      {"dtdgen inspect flash.bin", "dtdgen inspect vbios.rom", "dtdgen inspect vbios.patched.rom --panel panel.yaml"},
      run_inspect};
}

}  // namespace dtdgen
