#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/panel_input.hpp"
#include "formats/format.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

void run_export(const Arguments& arguments, Session& session) {
  const Format& format = *find_format(arguments["--to"]);
  const std::string output = arguments.value("--output").value_or("-");
  const Panel panel = load_panel(arguments["PANEL"], panel_request(arguments), session);
  const std::string content = format.write(panel, session.findings);
  session.findings.sort_by_position();
  if (format.is_binary) {
    session.write(output, as_bytes(content));
  } else {
    session.write_text(output, content);
  }
  if (output != "-") {
    session.text = fmt::format("Wrote {} ({}, {} bytes): {}\n", printable(output), format.name, content.size(),
                               summary_of(panel.native));
  }
}

}  // namespace

Command export_command() {
  Option to{.names = "--to", .value = "FORMAT", .help = "The format to write", .is_required = true};
  for (const Format& format : formats()) {
    if (format.write != nullptr) to.choices.emplace_back(format.name);
  }
  return {"export",
          "Write a panel's timing as an EDID, a modeline, a devicetree node, C or EMGD configuration",
          {{"PANEL", "", "The panel file, or a name of the catalogue"},
           to,
           {"-o,--output", "OUT", "The file to write; standard output when absent"},
           mode_option()},
          {"dtdgen export panel.yaml --to modeline", "dtdgen export panel.yaml --to edid -o panel.edid",
           "dtdgen export panels/example-480x800-ranges.yaml --to dts"},
          run_export};
}

}  // namespace dtdgen
