#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <utility>

#include "cli/bios_options.hpp"
#include "cli/commands.hpp"
#include "cli/image_input.hpp"
#include "cli/panel_input.hpp"
#include "cli/part_choice.hpp"
#include "cli/patch_firmware.hpp"
#include "cli/patch_options.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

// vbios.rom gives vbios.patched.rom, in the same folder.
std::string default_output(const std::string& input) {
  if (input == "-") return input;
  const std::size_t name = input.rfind('/') + 1;
  const std::size_t dot = input.rfind('.');
  if (dot == std::string::npos || dot <= name) return input + ".patched";
  return input.substr(0, dot) + ".patched" + input.substr(dot);
}

void check_patch_usage(const Arguments& arguments) {
  for (const auto& [first, second] : {std::pair("--output", "--in-place"), std::pair("--mode", "--native-only")}) {
    if (arguments.has(first) && arguments.has(second))
      cannot_run("usage", {}, fmt::format("{} and {} exclude each other", first, second));
  }
  if (arguments.has("--in-place") && arguments["IMAGE"] == "-")
    cannot_run("usage", {}, "--in-place needs a file, not standard input");
}

// Returns the report's last line.
std::string write_result(const Arguments& arguments, const std::string& output, ByteView original, ByteView result,
                         Session& session) {
  if (session.findings.has_errors()) return "Nothing was written";
  if (arguments.has("--dry-run")) return "Dry run: nothing was written";
  if (!arguments.has("--in-place")) {
    session.write(output, result);
    session.json()["output"] = output;
    return fmt::format("Wrote {}, after reading it back", output == "-" ? "standard output" : printable(output));
  }
  if (std::ranges::equal(original, result)) return fmt::format("Left {} as it is", printable(output));
  const std::string backup = replace_with_backup(output, original, result);
  session.json()["output"] = output;
  session.json()["backup"] = backup;
  return fmt::format("Wrote {}, after reading it back; the original is {}", printable(output), printable(backup));
}

void run_patch(const Arguments& arguments, Session& session) {
  session.json().update(
      {{"output", nullptr}, {"backup", nullptr}, {"verify", nullptr}, {"dry_run", arguments.has("--dry-run")}});
  check_patch_usage(arguments);
  const PatchRequest request = patch_request(arguments);
  const std::string input = arguments["IMAGE"];
  if (!request.verifies && !request.answers.given().empty()) {
    session.findings.note("option-not-applicable", {display_name(input)},
                          "the system BIOS's answers are for the emulator, so without --verify they change nothing",
                          "--slot chooses the slot that is written");
  }
  const std::string output =
      arguments.has("--in-place") ? input : arguments.value("--output").value_or(default_output(input));

  const Bytes bytes = session.read(input, kImageLimit);
  if (!arguments.has("--panel") && !file_exists("panel.yaml")) {
    cannot_run("file-unreadable", {"panel.yaml"}, "there is no such file, and no other panel file is named",
               "name one with --panel");
  }
  const Datasheet sheet = load_datasheet(arguments.value("--panel").value_or("panel.yaml"), session);
  if (!arguments.has("--in-place") && !arguments.has("--dry-run")) session.check_output(output);

  const std::optional<Bytes> result = patch_firmware(bytes, display_name(input), arguments, request, sheet, session);
  if (!result) return;
  // What was planned is reported only beside what became of it.
  const std::string report = std::exchange(session.text, {});
  session.text = fmt::format("{}\n{}\n", report, write_result(arguments, output, bytes, *result, session));
}

}  // namespace

Command patch_command() {
  return {"patch",
          "Write a panel's timing and settings into a video BIOS, a VBT or a flash image",
          joined({{{"IMAGE", "", "An option ROM, a VBT, or a flash image"},
                   {"--panel", "PANEL", "The panel file; by default ./panel.yaml"},
                   {"-o,--output", "OUT", "Where to write; by default NAME.patched.EXT beside the image"},
                   {"--in-place", "", "Replace the image, and keep the original as IMAGE.bak"},
                   {"--dry-run", "", "Show the edits and write nothing"},
                   {"--verify", "", "Run the result in the emulator first, and write it only if it passes"},
                   {"--repack", "", "Patch every copy in a flash image, packed or not, and correct the image's sums"},
                   part_option("Patch only this video ROM or VBT of a flash image, as 'inspect' numbers them; with "
                               "--repack also several, as 0,2"),
                   slot_option(),
                   mode_option()},
                  patch_flags(),
                  bios_options(),
                  {at_option(), layout_option(), platform_option(), format_option()}}),
          {"dtdgen patch vbios.rom --verify", "dtdgen patch flash.bin --repack --verify",
           "dtdgen patch vbt.bin --panel panel.yaml --native-only --ignore-edid -o vbt.new"},
          run_patch};
}

}  // namespace dtdgen
