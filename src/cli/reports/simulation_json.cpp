// The JSON half of simulation_report.hpp.
#include <nlohmann/json.hpp>

#include "cli/reports/board_report.hpp"
#include "cli/reports/logo_report.hpp"
#include "cli/reports/picture_report.hpp"
#include "cli/reports/simulation_report.hpp"
#include "emulator/display/registers.hpp"

namespace dtdgen {
namespace {

using emulator::Check;
using emulator::FieldCheck;
using emulator::Scanout;
using emulator::Simulation;
using emulator::Step;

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
                      {"result", name_of(field.match)}});
  }
  return {{"subject", check.subject}, {"step", check.step}, {"fields", fields}};
}

}  // namespace

Json json_of(const RomRun& run) {
  const auto& [simulation, verdict] = run;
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
          {"boot_logo", logo_boot_json(run)},
          {"trials", trials_json(simulation)},
          {"lock", verdict.lock ? Json(name_of(*verdict.lock)) : Json()},
          {"verdict", name_of(verdict.outcome)}};
}

}  // namespace dtdgen
