// The options that several commands share, and loading the panel file that they name.
#pragma once

#include <optional>
#include <string>

#include "cli/command.hpp"
#include "cli/reports/detail.hpp"
#include "cli/session.hpp"
#include "timing/panel.hpp"

namespace dtdgen {

constexpr const char* kDefaultPanelFile = "panel.yaml";

Option format_option();  // --format text|json
Option verbose_option();
Option panel_argument();  // PANEL, which may be left out
Option mode_option();
Option platform_option();

Detail detail_of(const Arguments& arguments);

// From --mode, --platform and --solve, where the command has them.
PanelRequest panel_request(const Arguments& arguments);

// The panel file that this option or positional argument names, or else ./panel.yaml.
std::string panel_or_default(const Arguments& arguments, std::string_view name);

// The two halves of load_panel(), for a command that has to see the datasheet before it completes its request.
Datasheet load_datasheet(const std::string& path, Session& session);
Panel load_panel(Datasheet sheet, const PanelRequest& request, Session& session);

// Reads, works out and checks a panel file, or the catalogue's panel of that name. Throws Stop if it has errors.
Panel load_panel(const std::string& path, const PanelRequest& request, Session& session);

}  // namespace dtdgen
