#include "cli/panel_input.hpp"

#include <fmt/core.h>

#include "cli/catalogue.hpp"
#include "panel/reader.hpp"
#include "support/decode.hpp"
#include "support/text.hpp"

namespace dtdgen {

Option format_option() {
  return {"--format", "FORMAT", "The form of the report", {"text", "json"}};
}

Option verbose_option() {
  return {"-v,--verbose", "", "Give the full report"};
}

Option panel_argument() {
  return {.names = "PANEL",
          .help = "The panel file, or a name of the catalogue; by default ./panel.yaml",
          .is_optional = true};
}

Option mode_option() {
  return {"--mode", "M", "Centre-pan this VESA mode: a number such as 0x101, a size such as 640x480, or auto"};
}

Option platform_option() {
  Option option{"--platform", "P", "Check the clock against this chip, by its name (sandybridge, 945gm ...) or as"};
  option.also_takes = [](std::string_view name) { return find_platform(name) != nullptr; };
  for (const Platform& platform : platforms()) option.choices.emplace_back(platform.name);
  return option;
}

Detail detail_of(const Arguments& arguments) {
  return arguments.has("--verbose") || arguments.has("--trace") ? Detail::full : Detail::brief;
}

PanelRequest panel_request(const Arguments& arguments) {
  PanelRequest request{.platform = find_platform(arguments.value("--platform").value_or("")),
                       .solve = arguments.has("--solve")};
  if (const auto mode = arguments.value("--mode")) {
    request.mode = parse_mode(*mode);
    if (!request.mode)
      cannot_run("usage", {}, fmt::format("--mode {} is not a VESA mode", quote(*mode)), std::string(kModeHelp));
  }
  return request;
}

std::string panel_or_default(const Arguments& arguments, std::string_view name) {
  if (const auto path = arguments.value(name)) return *path;
  if (file_exists(kDefaultPanelFile)) return kDefaultPanelFile;
  const std::string cause = "there is no such file, and no other panel file is named";
  if (!name.starts_with("--")) cannot_run("usage", {kDefaultPanelFile}, cause, "name one after the command");
  cannot_run("file-unreadable", {kDefaultPanelFile}, cause, fmt::format("name one with {}", name));
}

Datasheet load_datasheet(const std::string& path, Session& session) {
  const std::string file = panel_file_of(path);
  const std::string name = display_name(file);
  const std::string text = decode_text(session.read(file, kPanelFileLimit), name, session.findings);
  Datasheet sheet = read_datasheet(text, name, session.findings);
  session.waivers = sheet.waivers;
  return sheet;
}

Panel load_panel(Datasheet sheet, const PanelRequest& request, Session& session) {
  auto panel = work_out(std::move(sheet), request, session.findings);
  session.findings.sort_by_position();
  session.stop_on_errors();
  return std::move(panel).value();
}

Panel load_panel(const std::string& path, const PanelRequest& request, Session& session) {
  return load_panel(load_datasheet(path, session), request, session);
}

}  // namespace dtdgen
