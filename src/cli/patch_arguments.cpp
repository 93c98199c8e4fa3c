#include "cli/patch_arguments.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "cli/bios_options.hpp"
#include "cli/image_input.hpp"
#include "cli/panel_input.hpp"
#include "support/paths.hpp"

namespace dtdgen {
namespace {

constexpr auto kExclusivePatchOptions = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"--output", "--in-place"},
    {"--mode", "--native-only"},
    {"--portrait-boot", "--native-only"},
    {"--splash", "--native-only"},
});

// vbios.rom gives vbios.patched.rom, in the same folder.
std::string default_output(const std::string& input) {
  if (input == "-") return input;
  const std::size_t name = folder_part(input).size();
  const std::size_t dot = input.rfind('.');
  if (dot == std::string::npos || dot <= name) return input + ".patched";
  return input.substr(0, dot) + ".patched" + input.substr(dot);
}

void check_patch_usage(const Arguments& arguments) {
  for (const auto& [first, second] : kExclusivePatchOptions) {
    if (arguments.has(first) && arguments.has(second))
      cannot_run("usage", {}, fmt::format("{} and {} exclude each other", first, second));
  }
  if (arguments.has("--in-place") && arguments["IMAGE"] == "-")
    cannot_run("usage", {}, "--in-place needs a file, not standard input");
}

Option port_option() {
  return {"--port", "PORT", "Move the built-in panel to this port", {kPanelPortNames.begin(), kPanelPortNames.end()}};
}

std::vector<Option> patch_flags(FlagTopic topic) {
  std::vector<Option> options;
  for (const PatchFlag& flag : kPatchFlags) {
    if (flag.topic == topic) options.push_back({flag.name, "", flag.help});
  }
  return options;
}

std::vector<Option> file_options() {
  return {{"--panel", "PANEL", "The panel file; by default ./panel.yaml"},
          {"-o,--output", "OUT", "Where to write; by default NAME.patched.EXT beside the image"},
          {"--in-place", "", "Replace the image, and keep the original as IMAGE.bak"},
          {"--repack", "", "Patch every copy in a flash image, compressed or not, and correct its checksums"},
          {"--dry-run", "", "Show the edits and write nothing"}};
}

std::vector<Option> logo_options() {
  return {
      {"--splash", "IMAGE", "Make the ROM draw this PNG, BMP or JPEG at boot, and lock it; implies --portrait-boot"},
      {"--screenshot", "PNG", "Write what the emulated panel shows during the boot; implies --verify"}};
}

std::vector<Option> place_options() {
  return {part_option("Patch only this video ROM or VBT of a flash image, as 'inspect' numbers them; with --repack "
                      "also several, as 0,2"),
          slot_option(), at_option(), layout_option()};
}

PatchOptions table_options(const Arguments& arguments) {
  PatchOptions options{.slot = slot_of(arguments)};
  for (const PatchFlag& flag : kPatchFlags) options.*flag.member = arguments.has(flag.name);
  if (const auto port = arguments.value("--port"))
    options.port = static_cast<PanelPort>(std::ranges::find(kPanelPortNames, *port) - kPanelPortNames.begin());
  return options;
}

}  // namespace

std::vector<Option> patch_options() {
  const Option verify = {"--verify", "", "Run the result in the emulator first, and write it only if it passes"};
  return joined({{{"IMAGE", "", "An option ROM, a VBT, or a flash image"}, verbose_option(), format_option()},
                 grouped("Files", file_options()),
                 grouped("Boot logo", joined({logo_options(), patch_flags(FlagTopic::boot_logo), {mode_option()}})),
                 grouped("Which table", place_options()),
                 grouped("Board settings", joined({{port_option()}, patch_flags(FlagTopic::board)})),
                 grouped("Checks", joined({{verify, platform_option()}, bios_options()}))});
}

PatchArguments patch_arguments(const Arguments& arguments) {
  check_patch_usage(arguments);
  const std::string image = arguments["IMAGE"];
  const bool is_in_place = arguments.has("--in-place");
  const bool repacks = arguments.has("--repack");
  return {.image = image,
          .output = is_in_place ? image : arguments.value("--output").value_or(default_output(image)),
          .logo = arguments.value("--splash"),
          .screenshot = arguments.value("--screenshot"),
          .is_in_place = is_in_place,
          .is_dry_run = arguments.has("--dry-run"),
          .detail = detail_of(arguments),
          .request = with_implications({.panel = panel_request(arguments),
                                        .place = place_choice(arguments, repacks ? PartCount::several : PartCount::one),
                                        .options = table_options(arguments),
                                        .repacks = repacks,
                                        .verifies = arguments.has("--verify") || arguments.has("--screenshot"),
                                        .answers = bios_answers(arguments)})};
}

}  // namespace dtdgen
