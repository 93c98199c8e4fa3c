#include "formats/import.hpp"

#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/image_input.hpp"
#include "cli/session.hpp"
#include "firmware/inspection.hpp"
#include "panel/writer.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

Candidate chosen_timing(const Arguments& arguments, ByteView bytes, Findings& findings) {
  const std::string file = display_name(arguments["FILE"]);
  const PlaceChoice choice = place_choice(arguments);
  const Firmware firmware(bytes, file);
  if (const auto image = image_to_import(firmware, choice, findings))
    return choose_target(*image, choice.table)->read(slot_of(arguments), findings);
  std::optional<std::size_t> slot;
  if (const auto number = arguments.number("--slot", 0, kMostCandidates - 1)) slot = static_cast<std::size_t>(*number);
  return choose_timing(find_timings(bytes, file, findings), slot, findings);
}

void run_import(const Arguments& arguments, Session& session) {
  const std::string output = arguments.value("--output").value_or("-");
  const Bytes bytes = session.read(arguments["FILE"], kImageLimit);
  session.check_output(output);
  const auto sheet = import_timing(chosen_timing(arguments, bytes, session.findings), session.findings);
  if (!sheet) return;
  session.write_panel(output, write_datasheet(*sheet));
  if (output != "-") session.text = fmt::format("Wrote {}: {}\n  {}\n", printable(output), sheet->name, sheet->source);
}

}  // namespace

Command import_command() {
  return {"import",
          "Make a panel file from a datasheet's table, an EDID, a log, a ROM's slot or another format",
          {{"FILE", "", "The file to read; its format is recognised"},
           {"--slot", "N", "Which timing to take, counted from 0; the active, preferred or native one when absent"},
           part_option(),
           at_option(),
           layout_option(),
           {"-o,--output", "OUT", "The panel file to write; standard output when absent"}},
          {"dtdgen import vbios.rom -o imported.yaml", "dtdgen import vbt.bin --slot 2",
           "echo 'Modeline \"XGA\" 65 1024 1048 1184 1344 768 771 777 806 -hsync -vsync' | dtdgen import -"},
          run_import};
}

}  // namespace dtdgen
