#include "formats/scan/panel_desc.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "formats/scan/tokens.hpp"
#include "support/number.hpp"

namespace dtdgen {
namespace {

// The members that are set to one word, however deep they are nested.
using PlainMembers = std::map<std::string_view, Token>;

struct DescNumber {
  std::string_view member;
  Setting setting;
  std::int64_t factor;
};
constexpr auto kDescNumbers = std::to_array<DescNumber>({{"prepare", Setting::power_to_data, 1000},
                                                         {"enable", Setting::data_to_backlight, 1000},
                                                         {"disable", Setting::backlight_off_to_data_off, 1000},
                                                         {"unprepare", Setting::power_off_time, 1000},
                                                         {"bpc", Setting::colour_depth, 3},
                                                         {"lanes", Setting::dsi_lanes, 1}});

// A bus has the last word on the depth: a 6-bit panel that dithers takes 24 bits.
struct DescBus {
  std::string_view name;
  std::int64_t depth;
  std::optional<std::int64_t> mapping;
};
constexpr auto kDescBuses = std::to_array<DescBus>({{"MEDIA_BUS_FMT_RGB666_1X7X3_SPWG", 18, {}},
                                                    {"MEDIA_BUS_FMT_RGB888_1X7X4_SPWG", 24, kVesaMapping},
                                                    {"MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA", 24, kJeidaMapping},
                                                    {"MEDIA_BUS_FMT_RGB666_1X18", 18, {}},
                                                    {"MEDIA_BUS_FMT_RGB888_1X24", 24, {}},
                                                    {"MIPI_DSI_FMT_RGB888", 24, {}},
                                                    {"MIPI_DSI_FMT_RGB666", 18, {}},
                                                    {"MIPI_DSI_FMT_RGB666_PACKED", 18, {}}});

// DRM_MODE_CONNECTOR_LVDS does not say how many channels there are.
constexpr auto kDescConnectors =
    std::to_array<std::pair<std::string_view, Interface>>({{"DRM_MODE_CONNECTOR_eDP", Interface::edp},
                                                           {"DRM_MODE_CONNECTOR_DSI", Interface::dsi},
                                                           {"DRM_MODE_CONNECTOR_DPI", Interface::dpi}});

PlainMembers plain_members(Tokens statement) {
  PlainMembers members;
  for (std::size_t i = 0; i + 4 < statement.size(); ++i) {
    if (!statement[i].is(".") || !statement[i + 2].is("=")) continue;
    const std::size_t value = i + (statement[i + 3].is("&") ? 4 : 3);
    if (value + 1 < statement.size() && (statement[value + 1].is(",") || statement[value + 1].is("}"))) {
      members.insert_or_assign(statement[i + 1].text, statement[value]);
    }
  }
  return members;
}

void read_panel_desc(const PlainMembers& members, Candidate& candidate) {
  const auto word = [&](std::string_view name) { return members.contains(name) ? members.at(name) : Token{}; };
  const auto number = [&](std::string_view name) {
    return std::min(parse_integer(word(name).text).value_or(0), kMostStated);
  };
  set_size(candidate, number("width"), number("height"));
  for (const auto& [name, interface] : kDescConnectors) {
    if (word("connector_type").is(name)) candidate.sheet.interface = interface;
  }
  if (number("lanes") != 0) candidate.sheet.interface = Interface::dsi;
  for (const auto& [member, setting, factor] : kDescNumbers) {
    if (number(member) != 0) set_setting(candidate, setting, {number(member) * factor, word(member).at}, member);
  }
  const Token bus = word(members.contains("format") ? "format" : "bus_format");
  for (const auto& [name, depth, mapping] : kDescBuses) {
    if (!bus.is(name)) continue;
    set_setting(candidate, Setting::colour_depth, {depth, bus.at}, name);
    if (mapping) set_setting(candidate, Setting::lvds_mapping, {*mapping, bus.at}, name);
  }
}

}  // namespace

void read_panel_descs(Input& input, std::size_t first) {
  if (first == input.candidates.size() || !mentions(input.text, "panel_desc")) return;
  const std::vector<Token> tokens = tokens_of(input.text, Syntax::c);
  std::multimap<std::string_view, PlainMembers> descs;
  for (auto start = tokens.begin(); start != tokens.end();) {
    const auto end = std::find_if(start + 1, tokens.end(), [](const Token& token) { return token.is(";"); });
    const PlainMembers members = plain_members({start, end});
    for (const std::string_view pointer : {"modes", "timings"}) {
      if (members.contains(pointer)) descs.emplace(members.at(pointer).text, members);
    }
    start = end;
  }
  for (Candidate& candidate : std::span(input.candidates).subspan(first)) {
    const auto [desc, end] = descs.equal_range(candidate.sheet.name);
    if (desc != end && std::next(desc) == end) read_panel_desc(desc->second, candidate);
  }
}

}  // namespace dtdgen
