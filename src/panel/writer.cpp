#include "panel/writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "panel/reader.hpp"
#include "support/number.hpp"
#include "support/text.hpp"
#include "timing/setting_table.hpp"

namespace dtdgen {
namespace {

// Plain where every YAML reader takes it as that same string, else in double quotes. yaml-cpp's emitter leaves
// "123" and "no" plain, which editors that check the schema would read as a number and a boolean.
std::string yaml_string(std::string_view text) {
  const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
  const auto is_plain = [&](char c) {
    return is_letter(c) || (c >= '0' && c <= '9') || std::string_view(" _-.,/()+@=;").find(c) != std::string_view::npos;
  };
  const bool is_keyword = std::string_view(" null true false yes no on off y n ").find(" " + to_lower(text) + " ") !=
                          std::string_view::npos;
  if (!text.empty() && is_letter(text.front()) && text.back() != ' ' && !is_keyword &&
      std::all_of(text.begin(), text.end(), is_plain)) {
    return std::string(text);
  }
  std::vector<std::string> lines;
  const std::string escaped = replace_all(replace_all(text, "\\", "\\\\"), "\"", "\\\"");
  for (const std::string_view line : split(escaped, '\n')) lines.push_back(printable(line));
  return fmt::format("\"{}\"", join(lines, "\\n"));
}

std::string figure_text(const Figure& figure, int decimals, std::string_view unit) {
  const auto text = [&](std::int64_t value) { return fmt::format("{}{}", decimal_text(value, decimals), unit); };
  if (!figure.min && !figure.max) return figure.typ ? text(*figure.typ) : "";
  std::vector<std::string> cells;
  for (const auto& [key, value] :
       {std::pair("min", figure.min), std::pair("typ", figure.typ), std::pair("max", figure.max)}) {
    if (value) cells.push_back(fmt::format("{}: {}", key, text(*value)));
  }
  return fmt::format("{{{}}}", join(cells, ", "));
}

struct Lines {
  bool explain;
  std::string text = {};

  void add(const std::string& line, std::string_view comment = {}) {
    text += explain && !comment.empty() ? fmt::format("{:<35} # {}\n", line, comment) : line + "\n";
  }
  // An empty value leaves the key out, or shows `example` as a comment.
  void key(std::string_view name, const std::string& value, std::string_view comment = {},
           std::string_view example = {}) {
    if (!value.empty()) {
      add(fmt::format("{}: {}", name, value), comment);
    } else if (explain && !example.empty()) {
      add(fmt::format("# {}: {}", name, example), comment);
    }
  }
  void words(std::string_view name, std::string_view value, std::string_view comment = {}) {
    key(name, value.empty() ? "" : yaml_string(value), comment);
  }
};

std::string_view comment_on(Direction direction, AxisPart part) {
  if (part == AxisPart::back_porch) return "without the sync, unless back_porch_includes_sync: true";
  if (direction == Direction::horizontal && part == AxisPart::front_porch)
    return "or a range: {min: 2, typ: 10, max: 20}";
  return {};
}

void write_axis(Lines& lines, const AxisSheet& axis, Direction direction) {
  lines.add(fmt::format("{}:", name_of(direction)), fmt::format("in {}s", unit_of(direction)));
  for (const AxisPart part : kParts) {
    lines.key("  " + replace_all(name_of(part), " ", "_"), figure_text(axis.figure(part), 0, ""),
              comment_on(direction, part));
  }
  if (axis.back_porch_includes_sync) lines.add("  back_porch_includes_sync: true");
  lines.key("  polarity", std::string(name_of(axis.polarity)), "of the sync: negative or positive");
}

void write_centre_pan(Lines& lines, const std::optional<CentrePanRequest>& request) {
  if (!request)
    return lines.key("centre_pan", "", "fit a VESA mode into the panel, for the boot screen", "{mode: auto}");
  lines.add("centre_pan:");
  lines.key("  mode", request->choice.mode ? fmt::format("{:#x}", request->choice.mode->number) : "auto");
  lines.key("  pixel_clock", figure_text(request->pixel_clock_hz, 6, " MHz"));
}

// "dcs: [0x11]", or in braces where it has more keys.
std::string command_yaml(const DsiCommand& command) {
  if (command.kind == DsiCommand::Kind::delay) return "delay: " + command_text(command);
  const std::string bytes = command.payload.empty() ? "" : "0x" + to_hex(command.payload, ", 0x");
  std::vector<std::string> entries = {fmt::format("{}: [{}]", name_of(command.kind), bytes)};
  if (command.is_long) entries.emplace_back("long: true");
  if (command.is_high_speed) entries.emplace_back("high_speed: true");
  if (command.virtual_channel != 0) entries.push_back(fmt::format("channel: {}", command.virtual_channel));
  if (command.is_for_second_link) entries.emplace_back("link: 2");
  return entries.size() == 1 ? entries.front() : fmt::format("{{{}}}", join(entries, ", "));
}

std::string commands_yaml(DsiSequence sequence, const DsiCommandList& list) {
  std::string text = fmt::format("{}:{}", row_of(sequence).key, list.commands.empty() ? " []" : "");
  for (const DsiCommand& command : list.commands) text += "\n    - " + command_yaml(command);
  return text;
}

void write_group(Lines& lines, const SettingGroup& group, const Settings& settings) {
  constexpr std::size_t kMostKeysInOneLine = 4;
  const std::vector<SettingRow> rows = rows_of(group);
  std::vector<std::string> entries;
  for (const SettingRow& row : rows) {
    const Figure& figure = settings[row.setting];
    if (!figure.given()) continue;
    const std::string value = row.may_be_range()
                                  ? figure_text(figure, row.unit.decimals, fmt::format(" {}", row.unit.symbol))
                                  : setting_text(row.setting, figure.preferred());
    entries.push_back(fmt::format("{}: {}", row.key, value));
  }
  const bool has_commands = group.key == kDsiGroup && !settings.commands.empty();
  if (has_commands) {
    for (const auto& [sequence, list] : settings.commands) entries.push_back(commands_yaml(sequence, list));
  }
  if (entries.empty()) return;
  if (group.key.empty()) {
    lines.add(join(entries, "\n"));
  } else if (rows.size() <= kMostKeysInOneLine && !has_commands) {
    lines.add(fmt::format("{}: {{{}}}", group.key, join(entries, ", ")));
  } else {
    lines.add(fmt::format("{}:\n  {}", group.key, join(entries, "\n  ")));
  }
}

void write_settings(Lines& lines, const Settings& settings) {
  for (const SettingGroup& group : setting_groups()) write_group(lines, group, settings);
  if (!lines.explain || !fields_of(settings).empty()) return;
  lines.key("colour_depth", "", "bits a pixel: 18, 24 or 30", "24");
  lines.key("rotation", "", "how the panel is mounted: 0, 90, 180 or 270", "90");
  lines.key("backlight", "", "", "{pwm_frequency: 1000 Hz, polarity: positive, minimum: 5 %}");
  lines.key("power_sequence", "", "", "{power_to_data: 50 ms, data_to_backlight: 200 ms, power_off_time: 500 ms}");
}

void write_edid(Lines& lines, const EdidIdentity& edid) {
  if (!edid.manufacturer_id && !edid.product_code && !edid.serial_number && !edid.week && !edid.year) return;
  lines.add("edid:");
  lines.words("  manufacturer_id", edid.manufacturer_id.value_or(""));
  if (edid.product_code) lines.key("  product_code", fmt::format("{:#06x}", *edid.product_code));
  if (edid.serial_number) lines.key("  serial_number", std::to_string(*edid.serial_number));
  if (edid.week) lines.key("  week", std::to_string(*edid.week));
  if (edid.year) lines.key("  year", std::to_string(*edid.year));
}

}  // namespace

std::string write_datasheet(const Datasheet& sheet, const WriteOptions& options) {
  Lines lines{options.explain};
  if (!options.heading.empty()) {
    for (const std::string_view line : split(options.heading, '\n'))
      lines.add(line.empty() ? "#" : "# " + printable(line));
  }
  lines.key("schema", std::to_string(kPanelSchema));
  lines.words("name", sheet.name);
  lines.words("manufacturer", sheet.manufacturer);
  lines.words("model", sheet.model);
  lines.words("source", sheet.source);
  lines.words("notes", sheet.notes);
  lines.words("doubt", sheet.doubt);
  lines.key("interface", std::string(sheet.interface ? name_of(*sheet.interface) : ""),
            "lvds, lvds-dual, edp, dsi, dpi, hdmi or vga", "lvds");
  lines.key("platform", sheet.platform, "check the clock against this chip", "us15w");
  lines.key("size_mm",
            sheet.size_mm ? fmt::format("{{width: {}, height: {}}}", sheet.size_mm->width, sheet.size_mm->height) : "",
            "of the active area", "{width: 53, height: 71}");
  lines.key("pixel_clock", figure_text(sheet.pixel_clock_hz, 6, " MHz"), "the unit is required");
  lines.key("refresh", figure_text(sheet.refresh_millihertz, 3, " Hz"), "checked against the clock and the totals",
            "60 Hz");
  lines.key("line_rate", figure_text(sheet.line_rate_hz, 3, " kHz"));
  for (const Direction direction : kDirections) write_axis(lines, sheet.axis(direction), direction);
  write_settings(lines, sheet.settings);
  write_centre_pan(lines, sheet.centre_pan);
  write_edid(lines, sheet.edid);
  if (!sheet.waivers.empty()) lines.add("waive:");
  for (const Waiver& waiver : sheet.waivers) lines.words("  " + yaml_string(waiver.code), waiver.reason);
  return lines.text;
}

}  // namespace dtdgen
