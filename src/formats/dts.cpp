// A devicetree's panel-timing node, or the nodes of its display-timings (Linux, bindings/display/panel/).
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "formats/format.hpp"
#include "formats/scan/c_text.hpp"
#include "formats/scan/conditionals.hpp"
#include "formats/scan/dts_tree.hpp"
#include "formats/scan/rockchip_dsi.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

struct DtsRow {
  AxisPart part;
  std::string_view name;  // after "h" or "v"
};

constexpr std::array<DtsRow, 4> kDtsRows = {{{AxisPart::active, "active"},
                                             {AxisPart::front_porch, "front-porch"},
                                             {AxisPart::back_porch, "back-porch"},
                                             {AxisPart::sync, "sync-len"}}};

std::string dts_property_name(Direction direction, std::string_view name) {
  return fmt::format("{}{}", name_of(direction)[0], name);
}

// "<typ>" or "<min typ max>". The binding has no open end, so a bound that is not given is the typical value.
// `counted_in` is what the figure counts besides: the sync, in a back porch that includes it.
std::string dts_cells(const Figure& figure, std::int64_t typical, int counted_in = 0) {
  if (!figure.min && !figure.max) return fmt::format("<{}>", typical);
  const std::int64_t low = figure.min ? std::clamp<std::int64_t>(*figure.min - counted_in, 0, typical) : typical;
  const std::int64_t high = figure.max ? std::max(*figure.max - counted_in, typical) : typical;
  return fmt::format("<{} {} {}>", low, typical, high);
}

void note_lost_ranges(const Datasheet& sheet, Findings& findings) {
  const auto check = [&](const Figure& figure, const std::string& name) {
    if (!figure.min && !figure.max) return;
    findings.note("range-dropped", sheet.place(figure.at),
                  fmt::format("a panel-timing node has no place for the range of the {}", name));
  };
  check(sheet.refresh_millihertz, "refresh");
  check(sheet.line_rate_hz, "line rate");
  for (const Direction direction : kDirections) {
    for (const AxisPart part : {AxisPart::blanking, AxisPart::total}) {
      check(sheet.axis(direction).figure(part), name_of(Field{direction, part}));
    }
  }
}

// Null where there is none.
const DtsProperty* certain_property(const DtsNode& node, std::string_view name, const Candidate& candidate) {
  const DtsProperty* property = node.find(name);
  if (property != nullptr && property->conditional != 0)
    refuse_conditional(candidate.sheet.file, property->conditional);
  return property;
}

Figure read_dts_figure(const DtsNode& node, const std::string& name, const Candidate& candidate) {
  const DtsProperty* property = certain_property(node, name, candidate);
  if (property == nullptr) refuse_missing(candidate, name);
  const std::vector<Stated> cells = cells_of(*property, candidate.sheet.file);
  if (cells.size() == 1) return figure_of(cells[0]);
  if (cells.size() != 3) {
    refuse("bad-value", candidate.sheet.place(property->at),
           fmt::format("{} has {} numbers; it must be <typ> or <min typ max>", name, cells.size()));
  }
  return {cells[0].value, cells[1].value, cells[2].value, cells[0].at};
}

void read_dts_axis(const DtsNode& node, Direction direction, Candidate& candidate) {
  AxisSheet& axis = candidate.sheet.axis(direction);
  axis.at = node.at;
  for (const DtsRow& row : kDtsRows) {
    axis.figure(row.part) = read_dts_figure(node, dts_property_name(direction, row.name), candidate);
  }
  set_active(candidate, direction, axis.active, dts_property_name(direction, "active"));

  const std::string name = dts_property_name(direction, "sync-active");
  if (node.find(name) == nullptr) return note_polarity_assumed(candidate, direction);
  const Figure level = read_dts_figure(node, name, candidate);
  if (level.min || !Interval{0, 1}.contains(level.preferred())) {
    refuse("bad-value", candidate.sheet.place(level.at), fmt::format("{} must be <0> or <1>", name));
  }
  axis.polarity = polarity_if(level.typ == 1);
}

// "native-mode = <&label>", or a phandle's number in a tree that was decompiled.
bool is_native_mode(const DtsNode& node, const DtsProperty& native) {
  if (native.value.size() < 3) return false;
  const std::string_view target = native.value[native.value.size() - 2].text;
  if (native.value[1].is("&")) return std::count(node.labels.begin(), node.labels.end(), target) > 0;
  const DtsProperty* phandle = node.find(node.find("phandle") != nullptr ? "phandle" : "linux,phandle");
  return phandle != nullptr && phandle->value.size() == 3 && phandle->value[1].is(target);
}

bool is_timing_node(const DtsNode& node) {
  return !node.is_deleted && (node.find("hactive") != nullptr || node.find("vactive") != nullptr);
}

// Why Linux takes this timing for its panel. Empty if it does not, or if the preprocessor decides that.
std::string mark_of(const DtsNode& node, const DtsNode& list, bool is_first) {
  if (node.name == "panel-timing") return "panel's own";
  if (const DtsProperty* native = list.find("native-mode"))
    return native->conditional == 0 && is_native_mode(node, *native) ? "native" : "";
  // As of_get_display_timings() does.
  return list.name == "display-timings" && is_first && node.conditional == 0 ? "first" : "";
}

// bindings/display/lvds.yaml. With 18 bits there is only one mapping.
struct DataMapping {
  std::string_view name;
  std::int64_t depth;
  std::optional<std::int64_t> mapping;
};
constexpr auto kDataMappings =
    std::to_array<DataMapping>({{"jeida-18", 18, {}}, {"jeida-24", 24, kJeidaMapping}, {"vesa-24", 24, kVesaMapping}});

// Properties of one number. The rotation is counter-clockwise here as in a panel file.
constexpr auto kDtsSettings = std::to_array<std::pair<std::string_view, Setting>>(
    {{"rotation", Setting::rotation}, {"dsi-lanes", Setting::dsi_lanes}});

void read_dts_settings(const DtsNode& panel, Candidate& candidate) {
  for (const auto& [name, setting] : kDtsSettings) {
    const DtsProperty* property = certain_property(panel, name, candidate);
    if (property != nullptr) set_setting(candidate, setting, cells_of(*property, candidate.sheet.file)[0], name);
  }
  const DtsProperty* property = certain_property(panel, "data-mapping", candidate);
  if (property == nullptr || property->value.empty()) return;
  const Token& word = property->value[0];
  const auto known = std::find_if(kDataMappings.begin(), kDataMappings.end(),
                                  [&](const DataMapping& row) { return row.name == word.text; });
  if (known == kDataMappings.end()) return warn_dropped(candidate, word.at, "data-mapping " + quote(word.text));
  set_setting(candidate, Setting::colour_depth, {known->depth, word.at}, property->name);
  if (known->mapping) set_setting(candidate, Setting::lvds_mapping, {*known->mapping, word.at}, property->name);
}

std::string dts_settings_text(const Datasheet& sheet, Findings& findings) {
  std::string text;
  const auto depth = sheet.settings.value(Setting::colour_depth);
  const auto mapping = sheet.settings.value(Setting::lvds_mapping);
  for (const DataMapping& row : kDataMappings) {
    if (depth != row.depth || !(row.mapping ? mapping == row.mapping : mapping || lvds_channels(sheet.interface) > 0))
      continue;
    text = fmt::format("data-mapping = \"{}\";\n", row.name);
  }
  if (mapping && text.empty()) {
    warn_not_exported(sheet, Setting::lvds_mapping, "data-mapping needs a colour_depth of 18 or 24 with it", findings);
  }
  for (const auto& [name, setting] : kDtsSettings) {
    if (const auto value = sheet.settings.value(setting)) text += fmt::format("{} = <{}>;\n", name, *value);
  }
  return text;
}

// The name, the size and the settings are properties of the panel's node.
void read_panel_node(const DtsNode& panel, Candidate& candidate) {
  for (const std::string_view key : {"compatible", "label"}) {
    const DtsProperty* property = panel.find(key);
    if (property == nullptr || property->value.empty() || !property->value[0].is_string) continue;
    // dtc may decompile a list of strings as one, with "\0" between them.
    const std::string_view names = property->value[0].text;
    set_name(candidate, names.substr(0, names.find("\\0")));
  }
  read_dts_settings(panel, candidate);
  const DtsProperty* width = certain_property(panel, "width-mm", candidate);
  const DtsProperty* height = certain_property(panel, "height-mm", candidate);
  if (width == nullptr || height == nullptr) return;
  set_size(candidate, cells_of(*width, candidate.sheet.file)[0].value,
           cells_of(*height, candidate.sheet.file)[0].value);
}

void read_timing_node(const DtsNode& node, Candidate& candidate) {
  if (!node.is_closed) refuse_missing(candidate, "closing brace, or a property in it lacks its semicolon");
  candidate.sheet.pixel_clock_hz = read_dts_figure(node, "clock-frequency", candidate);
  for (const Direction direction : kDirections) read_dts_axis(node, direction, candidate);
  for (const DtsProperty& property : node.properties) {
    if (property.name == "interlaced") refuse_feature(candidate, property.at, "interlace");
    if (property.name == "doublescan") refuse_feature(candidate, property.at, "double scan");
    if (property.name == "doubleclk") refuse_feature(candidate, property.at, "a doubled clock");
    if (property.name == "de-active" || property.name == "pixelclk-active" || property.name == "syncclk-active") {
      warn_dropped(candidate, property.at, property.name);
    }
  }
}

// The node of the panel whose timing that is; null where the text does not show it.
const DtsNode* panel_node_of(const DtsNode& timing, std::span<const DtsNode> nodes) {
  const DtsNode& parent = nodes[timing.parent];
  if (timing.name == "panel-timing") return &parent;
  return parent.name == "display-timings" ? &nodes[parent.parent] : nullptr;
}

// A board's file often adds to "&disp_timings0" and to "&dsi0_panel", and only an included file joins the two. Then
// the text's one node with commands is taken.
void read_dsi_of_timing(const DtsNode* panel, std::span<const DtsNode> nodes, std::span<const Interval> branches,
                        Candidate& candidate) {
  const bool is_detached = panel == nullptr || (panel == nodes.data() && !has_rockchip_commands(*panel));
  const auto found = std::ranges::find_if(nodes, has_rockchip_commands);
  if (is_detached && found != nodes.end()) {
    if (std::ranges::count_if(nodes, has_rockchip_commands) > 1)
      return warn_dropped(candidate, found->at, "a list of DSI commands that may be this timing's or another's");
    panel = &*found;
    candidate.findings.note("dsi-commands-taken", candidate.sheet.place(panel->at),
                            "the text does not show this timing's panel, so its only DSI commands were taken",
                            "check that they are for the same panel");
  }
  if (panel != nullptr) read_rockchip_dsi(*panel, nodes[panel->parent], branches, candidate);
}

}  // namespace

std::string write_dts(const Panel& panel, Findings& findings) {
  const Datasheet& sheet = panel.sheet;
  const std::int64_t hz = std::int64_t{panel.native.pixel_clock_khz} * 1000;
  if (const std::int64_t fastest = std::max(hz, sheet.pixel_clock_hz.max.value_or(0)); fastest > kMostStated) {
    findings.error("format-field-range", sheet.place_of_clock(),
                   fmt::format("pixel clock reaches {} Hz; a devicetree cell holds at most {}", fastest, kMostStated),
                   "modeline and drm have no such limit");
  }
  note_lost_ranges(sheet, findings);

  std::string text = c_comment(heading_of(panel));
  if (const auto size = sheet.size_mm) {
    text += c_comment(
        fmt::format("For the panel's own node: width-mm = <{}>; height-mm = <{}>;", size->width, size->height));
  }
  text += dts_settings_text(sheet, findings);
  text += fmt::format("panel-timing {{\n\tclock-frequency = {};\n", dts_cells(sheet.pixel_clock_hz, hz));
  for (const Direction direction : kDirections) {
    const AxisSheet& figures = sheet.axis(direction);
    const Axis& axis = axis_in(panel.native, direction);
    for (const auto& [part, name] : kDtsRows) {
      const int typical = value_of(axis, part);
      text += fmt::format("\t{} = {};\n", dts_property_name(direction, name),
                          dts_cells(figures.figure(part), typical, figures.row_value(axis, part) - typical));
    }
    text += fmt::format("\t{} = <{}>;\n", dts_property_name(direction, "sync-active"),
                        axis.polarity == Polarity::positive ? 1 : 0);
  }
  return text + "};\n";
}

void read_dts(Input& input) {
  if (!mentions(input.text, "hactive") || !mentions(input.text, "-porch")) return;
  const std::vector<Token> tokens = tokens_of(input.text, Syntax::c);
  const std::vector<DtsNode> nodes = dts_nodes_of(tokens, input.text, input.file);
  // An included file mostly leaves its panel to be enabled by the board's.
  const bool has_enabled =
      std::ranges::any_of(nodes, [](const DtsNode& node) { return is_timing_node(node) && !node.is_disabled; });
  const std::vector<Interval> branches = branches_by_line(input.text);
  std::set<std::size_t> lists;
  for (const DtsNode& node : nodes) {
    if (!is_timing_node(node)) continue;
    const DtsNode& parent = nodes[node.parent];
    const bool is_first = lists.insert(node.parent).second;
    const std::string label = node.name.empty() ? "the devicetree text" : "devicetree node " + quote(node.name);
    input.add(label, node.at, [&](Candidate& candidate) {
      if (!has_enabled || !node.is_disabled) candidate.mark = mark_of(node, parent, is_first);
      if (node.maybe_deleted != 0) refuse_conditional(input.file, node.maybe_deleted);
      read_timing_node(node, candidate);
      const DtsNode* panel = panel_node_of(node, nodes);
      if (panel != nullptr) read_panel_node(*panel, candidate);
      read_dsi_of_timing(panel, nodes, branches, candidate);
    });
  }
}

}  // namespace dtdgen
