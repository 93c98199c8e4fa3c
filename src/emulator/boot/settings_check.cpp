#include "emulator/boot/settings_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <map>

#include "support/text.hpp"
#include "timing/setting_table.hpp"

namespace dtdgen::emulator {
namespace {

using Result = SettingCheck::Result;

// The values that are right, for a register of which one count is worth `step`.
Interval accepted_values(Setting setting, const Figure& figure, std::int64_t step) {
  constexpr std::int64_t kAny = std::numeric_limits<std::int64_t>::max();
  const std::int64_t wanted = figure.typ.value_or(figure.min.value_or(0));
  // A panel takes a link that is narrower or slower than its best.
  if (setting == Setting::edp_lanes || setting == Setting::edp_link_rate) return {0, wanted};
  const std::int64_t least = figure.min.value_or(wanted);
  if (is_delay(setting)) return {least, figure.max.value_or(figure.min ? kAny : wanted + step - 1)};
  if (setting != Setting::pwm_frequency) return {wanted, wanted};
  const std::int64_t slack = std::max(step, wanted / 100);
  Interval accepted = {wanted - slack, wanted + slack};
  if (figure.min) accepted = {least - least / 100, kAny};
  if (figure.max) accepted.high = *figure.max + *figure.max / 100;
  return accepted;
}

std::string figure_text(Setting setting, const Figure& figure) {
  if (figure.min && figure.max) return setting_text(setting, *figure.min) + " to " + setting_text(setting, *figure.max);
  if (figure.min) return "from " + setting_text(setting, *figure.min);
  if (!figure.typ) return "up to " + setting_text(setting, figure.max.value());
  const std::string typical = setting_text(setting, *figure.typ);
  return figure.max ? typical + " to " + setting_text(setting, *figure.max) : typical;
}

std::string_view why_unchecked(const SettingRow& row, const SentSettings& sent) {
  const std::string_view reason = sent.unknown[row.setting];
  if (!reason.empty()) return reason;
  return row.link ? "the ROM drives another kind of port" : "that is for the OS's driver, and no register shows it";
}

SettingCheck check_setting(const Simulation& simulation, const SettingRow& row, const Figure& figure) {
  SettingCheck check{row.setting, figure_text(row.setting, figure)};
  for (const Step& step : simulation.steps) {
    if (!step.sent) continue;
    const auto value = step.sent->settings.value(row.setting);
    if (!value && is_delay(row.setting) && step.panel.scanout->link &&
        figure.typ.value_or(figure.min.value_or(0)) > longest_delay(row.setting)) {
      check.actual = setting_text(row.setting, 0);  // the ROM's count has wrapped round
      check.result = Result::wrong;
      break;
    }
    if (!value) {
      check.reason = why_unchecked(row, *step.sent);
      continue;
    }
    const std::int64_t count = step.sent->steps[row.setting];
    check.actual = setting_text(row.setting, *value);
    check.result = accepted_values(row.setting, figure, count).contains(*value) ? Result::ok : Result::wrong;
    if (check.result == Result::wrong) break;
  }
  return check;
}

void report_setting_checks(const std::vector<SettingCheck>& checks, const Place& place, Findings& findings) {
  std::vector<std::string> wrong;
  std::map<std::string_view, std::vector<std::string>> unchecked;
  for (const SettingCheck& check : checks) {
    if (check.result == Result::unchecked) unchecked[check.reason].push_back(key_of(check.setting));
    if (check.result != Result::wrong) continue;
    wrong.push_back(fmt::format("{} is {}, not {}", key_of(check.setting), check.actual, check.expected));
  }
  if (!wrong.empty()) {
    findings.error("sim-setting-mismatch", place,
                   "the ROM does not program what the panel file asks: " + join(wrong, "; "),
                   "'dtdgen inspect --panel' shows whether its table holds these. If it does, this ROM does not obey "
                   "them: set them in the system BIOS, and take them out of the panel file");
  }
  for (const auto& [reason, keys] : unchecked) {
    findings.note("sim-setting-unchecked", place, fmt::format("{} unchecked: {}", join(keys, ", "), reason));
  }
}

// In the 24.1 format the first three pairs carry the low bits, which an 18-bit panel takes for the high ones.
void check_format_of_18_bits(const Simulation& simulation, const Settings& asked, Findings& findings) {
  const Settings& sent = simulation.step(StepId::text_mode).sent.value().settings;
  const bool is_asked = asked.value(Setting::colour_depth) || asked.value(Setting::lvds_mapping);
  if (!is_asked || asked.value(Setting::colour_depth) > 18 || sent.value(Setting::colour_depth) != 18) return;
  if (sent.value(Setting::lvds_mapping) != kVesaMapping) return;
  findings.error("sim-setting-mismatch", {simulation.file},
                 "the ROM sends three data pairs of the 24-bit VESA format, which gives false colours",
                 asked.value(Setting::colour_depth) ? "" : "state the panel's colour_depth, and patch again");
}

}  // namespace

std::vector<SettingCheck> check_sent_settings(const Simulation& simulation, const Panel& panel, Findings& findings) {
  std::vector<SettingCheck> checks;
  for (const SettingRow& row : setting_rows()) {
    const Figure& figure = panel.sheet.settings[row.setting];
    if (figure.min || figure.typ || figure.max) checks.push_back(check_setting(simulation, row, figure));
  }
  report_setting_checks(checks, {simulation.file}, findings);
  if (!panel.sheet.settings.commands.empty())
    findings.note("sim-setting-unchecked", {simulation.file},
                  "the DSI commands are unchecked: the emulator has no DSI port");
  check_format_of_18_bits(simulation, panel.sheet.settings, findings);
  return checks;
}

}  // namespace dtdgen::emulator
