#include <fmt/core.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "describe_commands.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr std::string_view kManHead = R"(.TH DTDGEN 1 "" "dtdgen {}" "User Commands"
.nh
.ad l
.SH NAME
dtdgen \- {}
.SH SYNOPSIS
.B dtdgen
.I COMMAND
.RI [ OPTIONS ]
.SH DESCRIPTION
.B dtdgen
reads a panel's datasheet values from a YAML file, computes its native timing and the centre-pan hint that fits a
landscape VESA mode into it, checks clocks and totals, patches the result into a video BIOS, and runs that BIOS in
an emulator.
Nothing that it writes has been tried on a real panel by its authors; keep a way to restore the flash chip.
.PP
Results go to standard output and findings to standard error.
A file named \- is standard input or output.
.SH COMMANDS
)";

constexpr std::string_view kManTail = R"(.SH EXIT STATUS
.TP
.B 0
Done; there may have been warnings.
.TP
.B 1
The input was judged wrong or the request refused. No output file was written.
.TP
.B 2
Bad usage, or a file that cannot be read or written.
.SH ENVIRONMENT
.TP
.B NO_COLOR
If set, findings are not coloured on a terminal either.
.SH FILES
Under the installation prefix, such as /usr:
.TP
.I share/doc/dtdgen
The manual.
.TP
.I share/dtdgen/panels
The catalogue of panel files.
.TP
.I share/dtdgen/schema/panel.schema.json
The JSON Schema of a panel file, for editors.
.SH SEE ALSO
.BR edid\-decode (1),
.BR intel_vbt_decode (1)
)";

std::string roff(std::string_view text) {
  return "\\&" + replace_all(replace_all(text, "\\", "\\e"), "-", "\\-");
}

std::string man_usage(const Command& command) {
  std::string usage = "dtdgen " + command.name;
  for (const Option& option : command.options) {
    if (option.is_positional()) {
      const std::string name = option.names + (option.is_repeated ? "..." : "");
      usage += option.is_optional ? " [" + name + "]" : " " + name;
    }
    if (option.is_required) usage += fmt::format(" {} {}", option.name(), option.value);
  }
  return usage;
}

// As in --help, the options without a group come first.
std::string man_options(std::vector<Option> options) {
  std::stable_partition(options.begin(), options.end(), [](const Option& option) { return option.group.empty(); });
  std::string text;
  std::string group;
  for (const Option& option : options) {
    if (option.group != group) text += fmt::format(".PP\n\\fI{}:\\fR\n", roff(option.group));
    group = option.group;
    text += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}.\n", roff(replace_all(option.names, ",", ", ")),
                        roff(option.value), roff(option.full_help()));
  }
  return text;
}

std::string man_section(const Command& command) {
  return fmt::format(".SS \"{}\"\n{}.\n{}.PP\nFor example:\n.RS\n.EX\n{}\n.EE\n.RE\n", roff(man_usage(command)),
                     roff(command.summary), man_options(command.options), roff(join(command.examples, "\n")));
}

}  // namespace

std::string man_page(std::span<const Command> commands) {
  std::string page = fmt::format(kManHead, version(), kTagline);
  for (const Command& command : commands) page += man_section(command);
  return page.append(kManTail);
}

}  // namespace dtdgen
