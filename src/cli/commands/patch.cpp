#include "rompatch/patch.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/commands.hpp"
#include "cli/image_input.hpp"
#include "cli/panel_input.hpp"
#include "cli/reports/image_report.hpp"
#include "cli/reports/simulation_report.hpp"
#include "cli/reports/timing_text.hpp"
#include "rompatch/chip.hpp"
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
      fail("usage", {}, fmt::format("{} and {} exclude each other", first, second));
  }
  if (arguments.has("--in-place") && arguments["IMAGE"] == "-")
    fail("usage", {}, "--in-place needs a file, not standard input");
}

std::string patch_text(const Image& image, const Target& target, const Panel& panel, const Patch& patch) {
  std::string text = fmt::format("Image       {}: {}\nPanel       {}: {}\n", printable(image.file), name_of(target),
                                 printable(panel.sheet.name), summary_of(panel.native));
  if (panel.clock) {
    const int khz = panel.clock->divisors.clock_khz;
    text += fmt::format("Clock       the nearest that {} can make is {}, {:.3f} Hz{}\n",
                        panel.clock->port.platform->name, mhz_text(khz), refresh_hz(with_clock(panel.native, khz)),
                        panel.clock->is_inferred ? " (inferred; --verify shows the ROM's own choice)" : "");
  }
  text += fmt::format("Centre-pan  {}\n", patch.hint ? "mode " + name_of(patch.hint->mode) : "none");
  if (patch.hint) {
    text += placement_text(*patch.hint, panel.native);
    if (!target.table) {
      text +=
          "  price       larger modes and a portrait OEM mode are refused; an OS driver sees the mode's size as the "
          "slot's\n"
          "  lock        a stock ROM has no lock, so a later mode set replaces the splash\n";
    }
  }
  text += text_of(patch.changes, "before", "after", "*");
  text += patch.edits.empty() ? "\nNo edits: the image holds this panel already\n" : "\nEdits\n";
  for (const Edit& edit : patch.edits) {
    text += fmt::format("  {:#08x}  {}\n    - {}\n    + {}\n", edit.offset, edit.meaning, to_hex(edit.old_bytes, " "),
                        to_hex(edit.new_bytes, " "));
  }
  return text;
}

void add_patch_json(Json& json, const Image& image, const Target& target, const Panel& panel, const Patch& patch) {
  json["image"] = image.file;
  json["target"] = {{"kind", target.table ? "iegd" : "vbt"},
                    {"offset", target.offset},
                    {"rom_offset", target.rom != nullptr ? Json(target.rom->offset) : Json()},
                    {"layout", target.table ? Json(target.table->layout->name) : Json()},
                    {"slot", patch.slot ? Json(*patch.slot) : Json()},
                    {"intel_number", patch.slot ? Json(*patch.slot + 1) : Json()}};
  json["panel"] = panel.sheet.name;
  json["native"] = json_of(panel.native);
  json["centre_pan"] = patch.hint ? json_of(*patch.hint) : Json();
  json["clock"] = panel.clock ? json_of(*panel.clock, panel.native) : Json();
  json["fields"] = json_of(patch.changes, "before", "after");
  json["edits"] = Json::array();
  for (const Edit& edit : patch.edits) {
    json["edits"].push_back({{"offset", edit.offset},
                             {"old", to_hex(edit.old_bytes)},
                             {"new", to_hex(edit.new_bytes)},
                             {"meaning", edit.meaning}});
  }
}

// Runs the patched ROM. Returns the report's part on that; what does not pass is an error in the findings.
std::string verify_result(const Image& image, const Target& target, const Panel& panel, const Patch& patch,
                          Session& session) {
  if (target.rom == nullptr) {
    refuse("option-not-applicable", {image.file}, "--verify runs a ROM's code, and this panel table lies in no ROM",
           "leave it out");
  }
  const emulator::Rom rom = emulator::load_rom(patch.result, image.file, target.rom->offset, session.findings);
  if (patch.slot && *patch.slot != target.vbt->panels.slot_type) {
    session.findings.note(
        "sim-other-slot", {image.file},
        "the emulated system BIOS chooses no slot, so the ROM runs with its own, which may not be the one written",
        "to prove the timing, patch the active slot of a copy");
  }
  emulator::Expectation expectation = emulator::expectation_of(panel);
  expectation.centre_pan = patch.hint;
  emulator::SimulationOptions options = emulator::options_for(panel);
  if (patch.added_mode && !patch.hint) options.mode = emulator::find_oem_mode(rom, *patch.added_mode);
  const emulator::Simulation simulation = emulator::simulate(rom, options);
  const emulator::Verdict verdict = emulator::judge(simulation, expectation, session.findings);
  session.json()["verify"] = json_of(simulation, verdict);
  return fmt::format("\nSimulated with splash mode {}\n{}", name_of(options.mode),
                     session.findings.has_errors() ? text_of(verdict) : outcome_text(verdict));
}

// Returns the report's last line.
std::string write_result(const Arguments& arguments, const std::string& output, const Image& image, const Patch& patch,
                         Session& session) {
  if (session.findings.has_errors()) return "Nothing was written";
  if (arguments.has("--dry-run")) return "Dry run: nothing was written";
  if (!arguments.has("--in-place")) {
    session.write(output, patch.result);
    session.json()["output"] = output;
    return fmt::format("Wrote {}, after reading it back", output == "-" ? "standard output" : printable(output));
  }
  if (patch.edits.empty()) return fmt::format("Left {} as it is", printable(output));
  const std::string backup = replace_with_backup(output, image.bytes, patch.result);
  session.json()["output"] = output;
  session.json()["backup"] = backup;
  return fmt::format("Wrote {}, after reading it back; the original is {}", printable(output), printable(backup));
}

void run_patch(const Arguments& arguments, Session& session) {
  session.json().update(
      {{"output", nullptr}, {"backup", nullptr}, {"verify", nullptr}, {"dry_run", arguments.has("--dry-run")}});
  check_patch_usage(arguments);
  PanelRequest request = panel_request(arguments);
  const TargetChoice choice = target_choice(arguments);
  const PatchOptions options{slot_of(arguments),
                             arguments.has("--native-only"),
                             arguments.has("--add-mode"),
                             arguments.has("--ignore-edid"),
                             arguments.has("--fix-bdb-size"),
                             arguments.has("--set-channels")};
  const std::string input = arguments["IMAGE"];
  const std::string output =
      arguments.has("--in-place") ? input : arguments.value("--output").value_or(default_output(input));

  const Bytes bytes = session.read(input, kImageLimit);
  if (!arguments.has("--panel") && !file_exists("panel.yaml")) {
    fail("file-unreadable", {"panel.yaml"}, "there is no such file, and no other panel file is named",
         "name one with --panel");
  }
  Datasheet sheet = load_datasheet(arguments.value("--panel").value_or("panel.yaml"), session);
  if (!arguments.has("--in-place") && !arguments.has("--dry-run")) session.check_output(output);

  const Image image = scan_image(bytes, display_name(input));
  const Target target = choose_target(image, choice);
  request.inferred_platform = infer_platform(target, options.slot, sheet.interface);
  fit_centre_pan(sheet, target, options, session.findings);
  const Panel panel = load_panel(std::move(sheet), request, session);
  const auto patch = make_patch(image, target, panel, options, session.findings);
  if (!patch) return;

  const std::string verdict = arguments.has("--verify") ? verify_result(image, target, panel, *patch, session) : "";
  const std::string ending = write_result(arguments, output, image, *patch, session);
  if (session.wants_json) {
    add_patch_json(session.json(), image, target, panel, *patch);
  } else {
    session.text = fmt::format("{}{}\n{}\n", patch_text(image, target, panel, *patch), verdict, ending);
  }
}

}  // namespace

Command patch_command() {
  return {"patch",
          "Write a panel's timing into a video BIOS or a VBT",
          {{"IMAGE", "", "An option ROM, a VBT, or a flash image that holds one uncompressed"},
           {"--panel", "PANEL", "The panel file; by default ./panel.yaml"},
           {"-o,--output", "OUT", "Where to write; by default NAME.patched.EXT beside the image"},
           {"--in-place", "", "Replace the image, and keep the original as IMAGE.bak"},
           {"--dry-run", "", "Show the edits and write nothing"},
           {"--verify", "", "Run the result in the emulator first, and write it only if it passes"},
           slot_option(),
           mode_option(),
           {"--native-only", "", "Write no centre-pan hint"},
           {"--add-mode", "", "Also add the native size as an OEM VESA mode"},
           {"--ignore-edid", "", "Make the firmware use the slot even if the panel has an EDID"},
           {"--set-channels", "", "Set the slot to the panel's number of LVDS channels"},
           {"--fix-bdb-size", "", "Correct a BDB size that is one byte short, so that Linux reads the last block"},
           at_option(),
           layout_option(),
           platform_option(),
           format_option()},
          {"dtdgen patch vbios.rom --verify",
           "dtdgen patch vbt.bin --panel panel.yaml --native-only --ignore-edid -o vbt.new"},
          run_patch};
}

}  // namespace dtdgen
