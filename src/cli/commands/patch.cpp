#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "cli/commands.hpp"
#include "cli/panel_input.hpp"
#include "cli/patch_arguments.hpp"
#include "cli/progress_line.hpp"
#include "cli/reports/patch_report.hpp"
#include "firmware/patch_firmware.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

PatchResult patch_with_progress(ByteView bytes, const PatchArguments& asked, const Datasheet& sheet,
                                Findings& findings) {
  ProgressLine line;
  return patch_firmware(bytes, display_name(asked.image), asked.request, sheet, findings,
                        [&](const flash::Module& module, double share) { line.show(module, share); });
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

void run_patch(const Arguments& arguments, Session& session) {
  session.json().update(
      {{"output", nullptr}, {"backup", nullptr}, {"verify", nullptr}, {"dry_run", arguments.has("--dry-run")}});
  const PatchArguments asked = patch_arguments(arguments);
  if (!asked.request.verifies && !asked.request.answers.given().empty()) {
    session.findings.note("option-not-applicable", {display_name(asked.image)},
                          "the system BIOS's answers are for the emulator, so without --verify they change nothing",
                          "--slot chooses the slot that is written");
  }
  const Bytes bytes = session.read(asked.image, kImageLimit);
  const Datasheet sheet = load_datasheet(panel_or_default(arguments, "--panel"), session);
  if (!asked.is_in_place && !asked.is_dry_run) session.check_output(asked.output);

  const PatchResult result = patch_with_progress(bytes, asked, sheet, session.findings);
  if (session.wants_json) add_json(session.json(), result);
  if (result.outcome == PatchResult::Outcome::refused) return;
  // Written first: if that fails, a report of changes would mislead.
  const std::string last_line = write_result(asked, bytes, result, session);
  if (!session.wants_json) session.text = fmt::format("{}\n{}\n", text_of(result), last_line);
}

}  // namespace

Command patch_command() {
  return {"patch",
          "Write a panel's timing and settings into a video BIOS, a VBT or a flash image",
          patch_options(),
          {"dtdgen patch vbios.rom --verify", "dtdgen patch flash.bin --repack --verify",
           "dtdgen patch vbt.bin --panel panel.yaml --native-only --ignore-edid -o vbt.new"},
          run_patch};
}

}  // namespace dtdgen
