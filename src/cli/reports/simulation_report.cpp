#include "cli/reports/simulation_report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <vector>

#include "cli/reports/board_report.hpp"
#include "cli/reports/picture_report.hpp"
#include "cli/reports/timing_text.hpp"
#include "emulator/display/registers.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

using emulator::Check;
using emulator::FieldCheck;
using emulator::Match;
using emulator::Outcome;
using emulator::Scanout;
using emulator::Simulation;
using emulator::Step;

// Numbers the distinct scanouts from 1, in the order in which they first appear.
std::size_t output_number(std::vector<Scanout>& outputs, const Scanout& scanout) {
  const auto index = static_cast<std::size_t>(std::ranges::find(outputs, scanout) - outputs.begin());
  if (index == outputs.size()) outputs.push_back(scanout);
  return index + 1;
}

std::string step_remark(const Step& step) {
  if (step.ax && step.id == emulator::StepId::set_mode && step.ax != emulator::kVbeDone) return "refused";
  if (step.vbe_size) return "VBE says " + name_of(*step.vbe_size);
  if (step.framebuffer_bytes > 0) {
    return counted(static_cast<long long>(step.framebuffer_bytes), "byte") + " to video memory";
  }
  return step.id == emulator::StepId::draw || step.id == emulator::StepId::xp_clear ? "blocked" : "";
}

std::string step_row(std::string_view name, std::string_view action, std::string_view ax, std::string_view panel,
                     std::string_view remark) {
  const std::string row = fmt::format("{:<15}  {:<34}  {:<5}  {:<8}  {}", name, action, ax, panel, remark);
  return fmt::format("  {}\n", trim(row));
}

std::string trace_text(const Step& step, RegisterSet register_set) {
  std::string text;
  for (const auto& [target, value] : step.writes) {
    const std::string name = name_of(target, register_set);
    text += target.space == emulator::Space::mmio
                ? fmt::format("      {:#08x} = {:#010x}{}{}\n", target.address, value, name.empty() ? "" : "  ", name)
                : fmt::format("      {:<8} = {:#04x}\n", name, value);
  }
  if (step.dropped_writes > 0) text += fmt::format("      and {} more writes\n", step.dropped_writes);
  return text;
}

std::string clock_source_text(const Scanout& scanout) {
  if (const auto& made = scanout.synthesiser)
    return fmt::format("14.31818 MHz x {} / {} / {}", made->m, made->n, made->divisor);
  if (const auto& dpll = scanout.dpll) {
    return fmt::format("DPLL N {},{} M2 {}, P1 {}, P2 {}; reference {}{}", dpll->n,
                       dpll->m1 ? fmt::format(" M1 {},", *dpll->m1) : "", dpll->m2, dpll->p1, dpll->p2,
                       mhz_text(dpll->reference_khz), dpll->spread_spectrum ? ", spread spectrum" : "");
  }
  const auto link = scanout.link.value_or(emulator::Link{});
  return fmt::format("link M/N {}/{} of {}; {}, data M/N {}/{}", link.m, link.n, mhz_text(link.clock_khz),
                     counted(link.lanes, "lane"), link.data_m, link.data_n);
}

std::string scanout_text(std::size_t number, const Scanout& scanout) {
  const emulator::Signal& signal = scanout.signal;
  return fmt::format("\nOutput {}: pipe {} to {}\n", number, scanout.pipe, name_of(scanout.interface)) +
         fmt::format("  {}  {:.3f} Hz  {}  hsync {}  vsync {}\n", name_of(signal.active), refresh_hz(signal),
                     mhz_text(signal.pixel_clock_khz), name_of(signal.hsync), name_of(signal.vsync)) +
         text_of(signal.registers) +
         fmt::format("  source      {}, plane {}, scaler {}\n", name_of(scanout.source), name_of(scanout.plane),
                     scanout.scaled ? "on" : "off") +
         fmt::format("  clock       {}\n", clock_source_text(scanout));
}

std::string_view match_word(Match match) {
  return match == Match::same ? "ok" : match == Match::tolerated ? "tolerated" : "wrong";
}

std::string check_text(const Check& check) {
  std::string text = fmt::format("\nCheck of the {} timing, after step {}\n  {:<14}  {:>11}  {:>11}\n", check.subject,
                                 check.step, "", "expected", "sent");
  for (const FieldCheck& field : check.fields) {
    text += fmt::format("  {:<14}  {:>11}  {:>11}  {}\n", field.name, field.expected, field.actual,
                        match_word(field.match));
  }
  return text;
}

std::string_view outcome_meaning(Outcome outcome) {
  switch (outcome) {
    case Outcome::not_run:
      return "none; the emulator could not run this ROM";
    case Outcome::dark:
      return "fail; in the emulator the ROM leaves the panel dark";
    case Outcome::mismatch:
      return "fail, in the emulator";
    case Outcome::lit:
      return "none; the ROM lights a panel in the emulator, and --panel would check the timing";
    case Outcome::pass:
      break;
  }
  return "pass, in the emulator";
}

Json size_json(emulator::Size size) {
  return {{"width", size.width}, {"height", size.height}};
}

Json scanout_json(const Scanout& scanout) {
  const emulator::Signal& signal = scanout.signal;
  Json json = {{"pipe", std::string(1, scanout.pipe)},
               {"interface", name_of(scanout.interface)},
               {"width", signal.active.width},
               {"height", signal.active.height},
               {"pixel_clock_khz", signal.pixel_clock_khz},
               {"refresh_hz", rounded(refresh_hz(signal))},
               {"registers", json_of(signal.registers)},
               {"hsync_polarity", name_of(signal.hsync)},
               {"vsync_polarity", name_of(signal.vsync)},
               {"plane", name_of(scanout.plane)},
               {"source", size_json(scanout.source)},
               {"scaler", scanout.scaled},
               {"dpll", nullptr},
               {"link", nullptr}};
  if (const auto& dpll = scanout.dpll) {
    json["dpll"] = {{"n", dpll->n},
                    {"m1", dpll->m1 ? Json(*dpll->m1) : Json()},
                    {"m2", dpll->m2},
                    {"p1", dpll->p1},
                    {"p2", dpll->p2},
                    {"reference_khz", dpll->reference_khz},
                    {"spread_spectrum", dpll->spread_spectrum}};
  }
  if (const auto& link = scanout.link) {
    json["link"] = {{"clock_khz", link->clock_khz}, {"m", link->m},           {"n", link->n},
                    {"lanes", link->lanes},         {"data_m", link->data_m}, {"data_n", link->data_n}};
  }
  return json;
}

Json step_json(const Step& step, const Simulation& simulation) {
  Json json = {{"name", step.name},
               {"action", step.action},
               {"ax", step.ax ? Json(*step.ax) : Json()},
               {"vbe_size", step.vbe_size ? size_json(*step.vbe_size) : Json()},
               {"output", step.panel.scanout ? scanout_json(*step.panel.scanout) : Json()},
               {"dark_because", step.panel.scanout ? Json() : Json(step.panel.dark_because)},
               {"settings", step.sent ? json_of(step.sent->settings) : Json()},
               {"bios_calls", hook_calls_json(step.hook_calls)},
               {"display_changed", step.display_changed},
               {"framebuffer_bytes", step.framebuffer_bytes},
               {"instructions", step.instructions}};
  if (!simulation.options.trace) return json;
  Json& writes = json["writes"] = Json::array();
  for (const auto& [target, value] : step.writes) {
    writes.push_back({{"space", target.space == emulator::Space::mmio ? "mmio" : "vga"},
                      {"address", target.address},
                      {"name", name_of(target, simulation.device.register_set)},
                      {"value", value}});
  }
  json["dropped_writes"] = step.dropped_writes;
  return json;
}

Json stop_json(const Simulation& simulation) {
  const auto& stop = simulation.stop;
  if (!stop) return nullptr;
  return {
      {"step", simulation.steps.back().name},
      {"cs", stop->cs},
      {"ip", stop->ip},
      {"fault", stop->fault.empty() ? Json() : Json(stop->fault)},
      {"waiting_on", stop->waiting_on ? Json(describe(*stop->waiting_on, simulation.device.register_set)) : Json()}};
}

Json check_json(const Check& check) {
  Json fields = Json::array();
  for (const FieldCheck& field : check.fields) {
    fields.push_back({{"name", field.name},
                      {"expected", field.expected},
                      {"actual", field.actual},
                      {"result", match_word(field.match)}});
  }
  return {{"subject", check.subject}, {"step", check.step}, {"fields", fields}};
}

}  // namespace

std::string text_of(const Simulation& simulation) {
  std::string text = fmt::format(
      "{}{} on an emulated {} ({:04x}:{:04x}), with splash mode {}\n\n", printable(simulation.file),
      simulation.rom_offset == 0 ? "" : fmt::format(" at {:#x}", simulation.rom_offset), simulation.device.name,
      simulation.device.vendor_id, simulation.device.device_id, name_of(simulation.options.mode));
  text += step_row("step", "action", "AX", "panel", "");
  std::vector<Scanout> outputs;
  for (const Step& step : simulation.steps) {
    const auto& scanout = step.panel.scanout;
    const bool stopped = simulation.stop && &step == &simulation.steps.back();
    text += step_row(step.name, step.action, step.ax ? fmt::format("{:04X}h", *step.ax) : "-",
                     scanout ? fmt::format("output {}", output_number(outputs, *scanout)) : "dark",
                     stopped ? "did not return" : step_remark(step));
    text += trace_text(step, simulation.device.register_set);
  }
  for (std::size_t i = 0; i < outputs.size(); ++i) text += scanout_text(i + 1, outputs[i]);
  return text + board_text(simulation);
}

std::string checks_text(const emulator::Verdict& verdict) {
  std::string text;
  for (const Check& check : verdict.checks) text += check_text(check);
  return text + setting_checks_text(verdict) + "\n";
}

std::string outcome_text(const emulator::Verdict& verdict) {
  return (verdict.lock ? fmt::format("Lock: {}\n", name_of(*verdict.lock)) : "") +
         fmt::format("Verdict: {}\n", outcome_meaning(verdict.outcome));
}

Json json_of(const Simulation& simulation, const emulator::Verdict& verdict) {
  Json steps = Json::array();
  for (const Step& step : simulation.steps) steps.push_back(step_json(step, simulation));
  Json checks = Json::array();
  for (const Check& check : verdict.checks) checks.push_back(check_json(check));
  if (!verdict.settings.empty()) checks.push_back(setting_checks_json(verdict));
  return {{"rom",
           {{"file", simulation.file},
            {"offset", simulation.rom_offset},
            {"chip", simulation.device.name},
            {"device_id", simulation.device.device_id}}},
          {"mode", simulation.options.mode.number},
          {"steps", steps},
          {"stop", stop_json(simulation)},
          {"checks", checks},
          {"picture", picture_json(simulation, verdict)},
          {"lock", verdict.lock ? Json(name_of(*verdict.lock)) : Json()},
          {"verdict", name_of(verdict.outcome)}};
}

}  // namespace dtdgen
