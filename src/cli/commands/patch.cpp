#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "cli/commands.hpp"
#include "cli/panel_input.hpp"
#include "cli/patch_arguments.hpp"
#include "cli/progress_line.hpp"
#include "cli/reports/patch_report.hpp"
#include "cli/screenshot_file.hpp"
#include "firmware/patch_firmware.hpp"
#include "formats/scan/edid_search.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

bool is_edid(ByteView bytes, const std::string& file) {
  if (bytes.size() > kMiB) return false;
  try {
    // A firmware may hold an EDID too.
    return !edids_in(bytes, file).empty() && scan_image(bytes, file).is_empty();
  } catch (const Failure&) {
    return false;
  }
}

[[noreturn]] void refuse_edid(const std::string& file) {
  refuse("unknown-image", {file}, "this is an EDID, and 'patch' takes a video ROM, a VBT or a flash image",
         fmt::format("'dtdgen export panel.yaml --to edid --base {0} -o new.edid' changes an EDID and keeps the rest\n"
                     "'dtdgen import {0} -o panel.yaml' makes the panel file to start from",
                     file));
}

PatchResult patch_with_progress(ByteView bytes, const PatchArguments& asked, const Datasheet& sheet,
                                Findings& findings) {
  ProgressLine line;
  return patch_firmware(bytes, display_name(asked.image), asked.request, sheet, findings,
                        [&](const flash::Module& module, double share) { line.show(module, share); });
}

void add_logo(PatchArguments& asked, Session& session) {
  const Bytes file = session.read(*asked.logo, kLogoFileLimit);
  asked.request.logo = std::make_shared<Logo>(read_logo(file, display_name(*asked.logo), session.findings));
  asked.request = with_implications(std::move(asked.request));
}

void check_patch_outputs(const PatchArguments& asked, const Session& session) {
  if (!asked.is_in_place) session.check_output(asked.output);
  if (asked.screenshot)
    session.check_second_output(asked.output, *asked.screenshot, "the patched image and --screenshot both go to");
}

// Of the last ROM that ran, which is the one that failed if any did. Returns a line for the report.
std::string write_patch_screenshot(const PatchArguments& asked, const PatchResult& result, Session& session) {
  if (!asked.screenshot || asked.is_dry_run) return {};
  const auto has_run = [](const PatchedTable& table) { return table.run.has_value(); };
  const auto last = std::find_if(result.tables.rbegin(), result.tables.rend(), has_run);
  if (last != result.tables.rend())
    return write_screenshot(*last->run, ScreenshotTime::usual, *asked.screenshot, session);
  session.findings.warning("sim-not-rendered", {*asked.screenshot}, "no screenshot was written: no ROM was run");
  return {};
}

// An earlier run's output may still be there, and must not be flashed as this one's.
std::string stale_output_line(const PatchArguments& asked) {
  if (asked.is_in_place || asked.output == "-" || !is_regular_file(asked.output)) return {};
  return fmt::format("{} is not from this run\n", printable(asked.output));
}

// Returns the line of the report that says what became of the result.
std::string write_result(const PatchArguments& asked, ByteView original, const PatchResult& result, Session& session) {
  if (result.outcome != PatchResult::Outcome::successful) return "Nothing was written";
  if (asked.is_dry_run) return "Dry run: nothing was written";
  const std::string& output = asked.output;
  if (!asked.is_in_place) {
    session.write(output, result.file);
    session.json()["output"] = output;
    return fmt::format("Wrote {}, after reading it back", output == "-" ? "standard output" : printable(output));
  }
  if (std::ranges::equal(original, result.file)) return fmt::format("Left {} as it is", printable(output));
  const std::string backup = replace_with_backup(output, original, result.file);
  session.json()["output"] = output;
  session.json()["backup"] = backup;
  return fmt::format("Wrote {}, after reading it back; the original is {}", printable(output), printable(backup));
}

std::string next_step_after(const PatchArguments& asked, const PatchResult& result) {
  if (result.outcome != PatchResult::Outcome::successful || asked.is_dry_run || asked.output == "-") return {};
  const std::string output = printable(asked.output);
  if (!asked.request.verifies && std::ranges::any_of(result.tables, can_run))
    return "run this again with --verify, which tries the ROM in the emulator before you flash it";
  if (result.is_repack) return fmt::format("flash {}; keep the original, and a programmer that can restore it", output);
  // In a flash image that was not repacked, the warnings say what is left to do.
  if (!result.firmware || result.firmware->is_flash()) return {};
  return fmt::format("put {} into the board's firmware, in place of the original", output);
}

void run_patch(const Arguments& arguments, Session& session) {
  session.json().update({{"output", nullptr},
                         {"backup", nullptr},
                         {"verify", nullptr},
                         {"screenshot", nullptr},
                         {"dry_run", arguments.has("--dry-run")}});
  PatchArguments asked = patch_arguments(arguments);
  if (asked.logo) add_logo(asked, session);
  if (!asked.request.verifies && !asked.request.answers.given().empty()) {
    session.findings.note("option-not-applicable", {display_name(asked.image)},
                          "the system BIOS's answers are for the emulator, so without --verify they change nothing",
                          "--slot chooses the slot that is written");
  }
  const Bytes bytes = session.read(asked.image, kImageLimit);
  if (is_edid(bytes, asked.image)) refuse_edid(display_name(asked.image));
  const Datasheet sheet = load_datasheet(panel_or_default(arguments, "--panel"), session);
  if (!asked.is_dry_run) check_patch_outputs(asked, session);

  const PatchResult result = patch_with_progress(bytes, asked, sheet, session.findings);
  if (session.wants_json) add_json(session.json(), result);
  if (result.outcome == PatchResult::Outcome::refused) {
    session.text = stale_output_line(asked);
    return;
  }
  // Written first: if that fails, a report of changes would mislead.
  const std::string screenshot_line = write_patch_screenshot(asked, result, session);
  const std::string last_line = write_result(asked, bytes, result, session);
  if (session.wants_json) return;
  const PatchReportForm form{asked.detail, asked.is_dry_run || asked.detail == Detail::full};
  session.text = fmt::format("{}\n{}{}\n", text_of(result, form), screenshot_line, last_line);
  if (result.outcome == PatchResult::Outcome::failed) session.text += stale_output_line(asked);
  session.next_step = next_step_after(asked, result);
}

}  // namespace

Command patch_command() {
  return {
      "patch",
      "Write a panel's timing and settings into a video BIOS, a VBT or a flash image",
      patch_options(),
      {"dtdgen patch flash.bin --repack --splash logo.png --screenshot panel.png", "dtdgen patch vbios.rom --verify",
       "dtdgen patch vbt.bin --panel panel.yaml --native-only --ignore-edid -o vbt.new"},
      run_patch};
}

}  // namespace dtdgen
