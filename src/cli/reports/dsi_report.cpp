#include "cli/reports/dsi_report.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

namespace dtdgen {
namespace {

Json dsi_command_json(const DsiCommand& command) {
  if (!command.is_packet()) return {{"delay_ms", static_cast<double>(command.delay_us) / 1000}};
  Json json = {{std::string(name_of(command.kind)), command.payload}};
  if (command.is_long) json["long"] = true;
  if (command.is_high_speed) json["high_speed"] = true;
  if (command.virtual_channel != 0) json["channel"] = command.virtual_channel;
  if (command.is_for_second_link) json["link"] = 2;
  return json;
}

}  // namespace

std::string long_commands_text(const DsiCommands& lists, std::string_view indent) {
  std::string text;
  for (const auto& [sequence, list] : lists) {
    if (summary_shows_all(list.commands)) continue;
    text += fmt::format("\n{}{}\n", indent, row_of(sequence).title);
    int number = 0;
    for (const DsiCommand& command : list.commands)
      text += fmt::format("{}{:>5}  {}\n", indent, ++number, command_text(command));
  }
  return text;
}

Json commands_json(const DsiCommandList& list) {
  Json json = Json::array();
  for (const DsiCommand& command : list.commands) json.push_back(dsi_command_json(command));
  return json;
}

}  // namespace dtdgen
