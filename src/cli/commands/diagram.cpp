#include "picture/diagram.hpp"

#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/panel_input.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

void run_diagram(const Arguments& arguments, Session& session) {
  const Panel panel = load_panel(panel_or_default(arguments, "PANEL"), panel_request(arguments), session);
  const std::string output = arguments["--output"];
  session.write_text(output, timing_diagram(panel.sheet.name, panel.native, panel.centre_pan));
  if (output == "-") return;
  session.text =
      fmt::format("Wrote {}: SVG of the native timing{}\n", printable(output),
                  panel.centre_pan ? " and the centre-pan hint for mode " + name_of(panel.centre_pan->mode) : "");
}

}  // namespace

Command diagram_command() {
  return {"diagram",
          "Draw a panel's native timing and its centre-pan hint as an SVG",
          {panel_argument(),
           {.names = "-o,--output", .value = "OUT", .help = "The SVG file to write", .is_required = true},
           mode_option()},
          {"dtdgen diagram panels/example-480x640.yaml -o timing.svg",
           "dtdgen diagram panels/lg-lh500wx1-sd03.yaml --mode 800x600 -o timing.svg"},
          run_diagram};
}

}  // namespace dtdgen
