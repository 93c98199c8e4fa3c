#include "cli/reports/board_report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "cli/reports/timing_text.hpp"
#include "support/text.hpp"
#include "timing/setting_table.hpp"

namespace dtdgen {
namespace {

std::string_view result_word(emulator::SettingCheck::Result result) {
  using Result = emulator::SettingCheck::Result;
  if (result == Result::ok) return "ok";
  return result == Result::wrong ? "wrong" : "unchecked";
}

// The hooks whose answers change what the panel is sent, with Intel's names for them.
std::string hooks_text(const emulator::Simulation& simulation) {
  const std::map<std::uint16_t, std::string_view> meanings = {{0x5f34, "panel fitting"},
                                                              {emulator::kBootDisplayHook, "boot display"},
                                                              {emulator::kPanelSlotHook, "panel slot"},
                                                              {0x5f49, "backlight"},
                                                              {emulator::kActivePanelHook, "active panel"},
                                                              {0x5f52, "colour depth"},
                                                              {0x5f53, "the panel's EDID"}};
  emulator::HookCalls calls;
  for (const emulator::Step& step : simulation.steps) calls.insert(step.hook_calls.begin(), step.hook_calls.end());
  std::string text;
  for (const auto& [hook, answer] : calls) {
    if (!answer && !meanings.contains(hook)) continue;
    text += fmt::format("  {:04X}h  {:<16}  {}\n", hook, meanings.contains(hook) ? meanings.at(hook) : "",
                        answer ? fmt::format("answered {:04X}h", *answer) : "not answered");
  }
  return text.empty() ? text : "\nAsked of the system BIOS (INT 15h)\n" + text;
}

}  // namespace

std::string board_text(const emulator::Simulation& simulation) {
  const auto lit = std::ranges::find_if(
      simulation.steps, [](const emulator::Step& step) { return step.sent && step.id != emulator::StepId::post; });
  const bool has_settings = lit != simulation.steps.end();
  return (has_settings ? "\nSettings in the registers\n" + text_of(lit->sent->settings, "  ") : "") +
         hooks_text(simulation);
}

std::string setting_checks_text(const emulator::Verdict& verdict) {
  std::size_t name_width = 0;
  std::size_t value_width = 11;
  for (const emulator::SettingCheck& check : verdict.settings) {
    name_width = std::max(name_width, name_of(check.setting).size());
    value_width = std::max(value_width, check.expected.size());
  }
  const auto row = [&](std::string_view name, std::string_view expected, std::string_view sent) {
    return fmt::format("  {:<{}}  {:>{}}  {:>11}", name, name_width, expected, value_width, sent);
  };
  std::string text;
  for (const emulator::SettingCheck& check : verdict.settings) {
    text +=
        fmt::format("{}  {}\n", row(name_of(check.setting), check.expected, check.actual.empty() ? "-" : check.actual),
                    result_word(check.result));
  }
  return text.empty() ? text : fmt::format("\nCheck of the settings\n{}\n{}", row("", "expected", "sent"), text);
}

Json hook_calls_json(const emulator::HookCalls& calls) {
  Json json = Json::array();
  for (const auto& [hook, answer] : calls) json.push_back({{"ax", hook}, {"answer", answer ? Json(*answer) : Json()}});
  return json;
}

Json setting_checks_json(const emulator::Verdict& verdict) {
  Json fields = Json::array();
  for (const emulator::SettingCheck& check : verdict.settings) {
    fields.push_back({{"name", key_of(check.setting)},
                      {"expected", check.expected},
                      {"actual", check.actual.empty() ? Json() : Json(check.actual)},
                      {"result", result_word(check.result)}});
  }
  return {{"subject", "settings"}, {"step", nullptr}, {"fields", fields}};
}

}  // namespace dtdgen
