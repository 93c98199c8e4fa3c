#include "cli/reports/json.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "cli/reports/dsi_report.hpp"
#include "timing/setting_table.hpp"

namespace dtdgen {
namespace {

Json axis_json(const Axis& axis) {
  return {{"active", axis.active},         {"front_porch", axis.front_porch}, {"sync", axis.sync},
          {"back_porch", axis.back_porch}, {"total", axis.total()},           {"polarity", name_of(axis.polarity)}};
}

}  // namespace

Json json_of(const Finding& finding) {
  Json json = {{"code", finding.code},          {"severity", name_of(finding.severity)}, {"file", finding.place.file},
               {"line", finding.place.at.line}, {"column", finding.place.at.column},     {"message", finding.message}};
  if (!finding.help.empty()) json["help"] = finding.help;
  if (!finding.waiver.empty()) json["waived"] = finding.waiver;
  return json;
}

Json json_of(const Registers& registers) {
  Json json;
  for (const auto& [name, value] : fields_of(registers)) json[name] = std::stoi(value);
  return json;
}

Json json_of(const Timing& timing) {
  return {{"width", timing.horizontal.active},          {"height", timing.vertical.active},
          {"pixel_clock_khz", timing.pixel_clock_khz},  {"refresh_hz", rounded(refresh_hz(timing))},
          {"horizontal", axis_json(timing.horizontal)}, {"vertical", axis_json(timing.vertical)},
          {"registers", json_of(registers_of(timing))}};
}

Json json_of(const CentrePan& hint) {
  return {{"mode", hint.mode.number},
          {"width", hint.mode.width},
          {"height", hint.mode.height},
          {"pixel_clock_khz", hint.pixel_clock_khz},
          {"vsync_shift", hint.vsync_shift},
          {"hsync_shift", hint.hsync_shift},
          {"clipped_columns", hint.clipped_columns},
          {"registers", json_of(hint.registers)}};
}

Json json_of(const Settings& settings) {
  Json json = Json::object();
  for (const SettingRow& row : setting_rows()) {
    const auto value = settings.value(row.setting);
    if (!value) continue;
    Json& group = row.group.empty() ? json : json[std::string(row.group)];
    Json& entry = group[std::string(row.key).append(row.unit.json_suffix)];
    if (row.setting == Setting::lvds_spread_spectrum) {
      entry = *value != 0;
    } else if (!row.words.empty()) {
      entry = setting_text(row.setting, *value);
    } else {
      entry =
          row.unit.decimals == 0 ? Json(*value) : Json(static_cast<double>(*value) / std::pow(10, row.unit.decimals));
    }
  }
  for (const auto& [sequence, list] : settings.commands)
    json[std::string(kDsiGroup)][std::string(row_of(sequence).key)] = commands_json(list);
  return json;
}

Json json_of(const RealClock& clock, const Timing& wanted) {
  const auto& [port, divisors, is_inferred] = clock;
  Json counters = {{"n", divisors.n}, {"m", divisors.m}, {"p1", divisors.p1}, {"p2", divisors.p2}};
  if (divisors.m1 != 0) counters.update({{"m1", divisors.m1}, {"m2", divisors.m2}});
  return {{"platform", port.platform->name},
          {"inferred", is_inferred},
          {"actual_khz", divisors.clock_khz},
          {"error_percent", rounded(clock.error_percent(wanted))},
          {"refresh_hz", rounded(refresh_hz(with_clock(wanted, divisors.clock_khz)))},
          {"channels", port.channels},
          {"reference_hz", port.pll->has_divisors() ? Json(port.pll->reference_hz) : Json()},
          {"divisors", port.pll->has_divisors() ? counters : Json()}};
}

double rounded(double value) {
  return std::round(value * 1000) / 1000;
}

std::string json_text(const Json& value, int indent) {
  return value.dump(indent, ' ', false, Json::error_handler_t::replace);
}

}  // namespace dtdgen
