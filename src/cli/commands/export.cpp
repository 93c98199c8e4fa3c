#include <fmt/core.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/panel_input.hpp"
#include "edid/edit/edit.hpp"
#include "formats/edid_base.hpp"
#include "formats/format.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

struct Exported {
  std::string content;
  std::string report;  // whole lines
};

void check_base_options(const Arguments& arguments, const Format& format) {
  if (arguments.has("--base") && format.wrap_edid == nullptr) {
    cannot_run("usage", {}, fmt::format("--base edits an EDID, and --to {} writes none", format.name),
               "give --to edid, edid-hex or inf");
  }
  for (const std::string_view option : {"--slot", "--add"}) {
    if (!arguments.has(option) || arguments.has("--base")) continue;
    cannot_run("usage", {}, fmt::format("{} needs --base, the EDID that gets the timing", option));
  }
  if (arguments.has("--slot") && arguments.has("--add")) {
    cannot_run("usage", {}, "--slot replaces a timing and --add adds one; give only one of them");
  }
}

std::string changes_text(const std::vector<EdidChange>& changes, const std::string& file) {
  if (changes.empty()) return fmt::format("No change to the EDID of {}\n", printable(file));
  std::size_t width = 0;
  for (const EdidChange& change : changes) width = std::max(width, change.what.size());
  std::string text = fmt::format("Changes to the EDID of {}:\n", printable(file));
  for (const EdidChange& change : changes) {
    text +=
        fmt::format("  {:<{}}  {}{}\n", change.what, width, change.from.empty() ? "" : change.from + " -> ", change.to);
  }
  return text;
}

Exported edited_edid(const Arguments& arguments, const Format& format, const Panel& panel, Session& session) {
  std::optional<std::size_t> slot;
  if (const auto number = arguments.number("--slot", 0, kMostCandidates - 1)) slot = static_cast<std::size_t>(*number);
  const std::string file = display_name(arguments["--base"]);
  const BaseEdid base =
      choose_base_edid(session.read(arguments["--base"], kImportTextLimit), file, slot, session.findings);
  const EditedEdid edited = edit_edid(base.found.bytes, {file, base.found.at}, panel,
                                      {.slot = base.slot, .is_added = arguments.has("--add")}, session.findings);
  session.stop_on_errors();
  return {format.wrap_edid(edited.bytes, base.found.bytes), changes_text(edited.changes, file)};
}

void run_export(const Arguments& arguments, Session& session) {
  const Format& format = *find_format(arguments["--to"]);
  check_base_options(arguments, format);
  const std::string output = arguments.value("--output").value_or("-");
  const Panel panel = load_panel(panel_or_default(arguments, "PANEL"), panel_request(arguments), session);
  Exported exported;
  if (arguments.has("--base")) {
    exported = edited_edid(arguments, format, panel, session);
  } else {
    exported.content = format.write(panel, session.findings);
    session.findings.sort_by_position();
  }
  if (format.is_binary) {
    session.write(output, as_bytes(exported.content));
  } else {
    session.write_text(output, exported.content);
  }
  session.text = exported.report;
  if (output != "-") {
    session.text += fmt::format("Wrote {} ({}, {} bytes): {}\n", printable(output), format.name,
                                exported.content.size(), summary_of(panel.native));
  }
}

}  // namespace

Command export_command() {
  Option to{.names = "--to", .value = "FORMAT", .help = "The format to write", .is_required = true};
  for (const Format& format : formats()) {
    if (format.write != nullptr) to.choices.emplace_back(format.name);
  }
  return {"export",
          "Write a panel's timing as an EDID, a modeline, a devicetree node, C or EMGD configuration, or edit an EDID",
          {panel_argument(),
           to,
           {"-o,--output", "OUT", "The file to write; standard output when absent"},
           {"--base", "EDID", "Edit this EDID: change only what the panel file states differently"},
           {"--slot", "N", "With --base, the timing to replace, counted from 0; the preferred one when absent"},
           {"--add", "", "With --base, add the timing and keep all others"},
           mode_option()},
          {"dtdgen export --to modeline", "dtdgen export panel.yaml --to edid -o panel.edid",
           "dtdgen export panels/example-480x800-ranges.yaml --to inf --base panel.edid --add -o override.inf",
           "dtdgen export panels/example-480x800-ranges.yaml --to dts"},
          run_export};
}

}  // namespace dtdgen
