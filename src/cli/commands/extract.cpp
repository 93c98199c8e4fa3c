#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/commands.hpp"
#include "cli/panel_input.hpp"
#include "cli/reports/flash_report.hpp"
#include "firmware/part_choice.hpp"
#include "firmware/part_names.hpp"
#include "support/paths.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

// No text of the image's goes into it, so it cannot lead out of the folder.
std::string file_name_of(const VideoPart& part) {
  const OptionRom* rom = part.rom();
  if (rom == nullptr) return fmt::format("part{}.vbt", part.number);
  if (!rom->pci) return fmt::format("part{}.rom", part.number);
  return fmt::format("part{}-{:04x}-{:04x}.rom", part.number, rom->pci->vendor, rom->pci->device);
}

void run_extract(const Arguments& arguments, Session& session) {
  const std::string folder = arguments["--output"];
  if (folder.empty() || folder == "-") cannot_run("usage", {}, "-o has to name a folder");
  const Bytes bytes = session.read(arguments["IMAGE"], kImageLimit);
  const Firmware firmware(bytes, display_name(arguments["IMAGE"]));
  session.json().update({{"file", firmware.tree.file}, {"family", family_json(firmware)}, {"parts", Json::array()}});
  warn_of_unread(firmware, session.findings);
  if (firmware.parts().empty()) {
    if (!firmware.is_flash()) require_contents(firmware.plain_image());
    refuse_without_table(firmware);
  }

  const auto path_of = [&](const VideoPart& part) { return path_in(folder, file_name_of(part)); };
  make_folder(folder);
  for (const VideoPart& part : firmware.parts()) {
    session.check_output(path_of(part));
    check_writable(path_of(part));
  }
  for (const VideoPart& part : firmware.parts()) {
    session.write_keeping(path_of(part), part.image.bytes, kImageLimit);
    session.json()["parts"].emplace_back(json_of(part))["output"] = path_of(part);
    session.text += fmt::format("Wrote {}: {}, {} bytes ({})\n", printable(path_of(part)), name_of(part),
                                part.image.bytes.size(), place_of(part));
    if (part.rom() != nullptr && part.rom()->is_truncated()) {
      session.findings.warning(
          "rom-truncated", {part.image.file},
          fmt::format("the image holds only {} of the ROM's {} bytes", part.rom()->present, part.rom()->length));
    }
  }
}

}  // namespace

Command extract_command() {
  return {
      "extract",
      "Write every video ROM and VBT of a flash image into a folder",
      {{"IMAGE", "", "A dump of the flash chip, or a vendor's update"},
       {.names = "-o,--output", .value = "FOLDER", .help = "The folder; it is made if need be", .is_required = true},
       format_option()},
      {"dtdgen extract flash.bin -o parts"},
      run_extract};
}

}  // namespace dtdgen
