// The text half of simulation_report.hpp.
#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "cli/reports/board_report.hpp"
#include "cli/reports/logo_report.hpp"
#include "cli/reports/picture_report.hpp"
#include "cli/reports/simulation_report.hpp"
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

std::string check_text(const Check& check) {
  std::string text = fmt::format("\nCheck of the {} timing, after step {}\n  {:<14}  {:>11}  {:>11}\n", check.subject,
                                 check.step, "", "expected", "sent");
  for (const FieldCheck& field : check.fields) {
    text +=
        fmt::format("  {:<14}  {:>11}  {:>11}  {}\n", field.name, field.expected, field.actual, name_of(field.match));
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

std::string run_heading(const Simulation& simulation) {
  return fmt::format("{}{} on an emulated {} ({:04x}:{:04x}), with splash mode {}\n", printable(simulation.file),
                     simulation.rom_offset == 0 ? "" : fmt::format(" at {:#x}", simulation.rom_offset),
                     simulation.device.name, simulation.device.vendor_id, simulation.device.device_id,
                     name_of(simulation.options.mode));
}

std::string steps_text(const Simulation& simulation) {
  std::string text = "\n" + step_row("step", "action", "AX", "panel", "");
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
  return text + board_text(simulation) + trials_text(simulation);
}

std::string checks_text(const emulator::Verdict& verdict) {
  std::string text;
  for (const Check& check : verdict.checks) text += check_text(check);
  return text + setting_checks_text(verdict) + "\n";
}

// A line for each signal that differs in more than its picture.
std::string signals_text(const Simulation& simulation) {
  std::vector<std::string> lines;
  for (const Step& step : simulation.steps) {
    const auto& scanout = step.panel.scanout;
    if (!scanout) continue;
    const emulator::Signal& signal = scanout->signal;
    std::string line = fmt::format("{}, {:.3f} Hz, {}, from pipe {} to {}", name_of(signal.active), refresh_hz(signal),
                                   mhz_text(signal.pixel_clock_khz), scanout->pipe, name_of(scanout->interface));
    if (std::ranges::count(lines, line) == 0) lines.push_back(std::move(line));
  }
  return labelled("Panel gets", lines);
}

std::string checked_text(const emulator::Verdict& verdict) {
  std::vector<std::string> subjects;
  for (const Check& check : verdict.checks) {
    std::string subject = fmt::format("the {} timing", check.subject);
    if (std::ranges::count(subjects, subject) == 0) subjects.push_back(std::move(subject));
  }
  if (const auto stated = std::ssize(verdict.settings); stated > 0) {
    const auto unchecked = std::ranges::count(verdict.settings, emulator::SettingCheck::Result::unchecked,
                                              &emulator::SettingCheck::result);
    subjects.push_back(fmt::format("{} of {}", stated - unchecked, counted(stated, "setting")));
  }
  return subjects.empty() ? "" : labelled("Checked", join(subjects, ", "));
}

emulator::Verdict only_wrong_rows(emulator::Verdict verdict) {
  for (Check& check : verdict.checks)
    std::erase_if(check.fields, [](const FieldCheck& field) { return field.match != Match::different; });
  std::erase_if(verdict.checks, [](const Check& check) { return check.fields.empty(); });
  std::erase_if(verdict.settings, [](const emulator::SettingCheck& check) {
    return check.result != emulator::SettingCheck::Result::wrong;
  });
  return verdict;
}

}  // namespace

std::string text_of(const RomRun& run, Detail detail) {
  const auto& [simulation, verdict] = run;
  if (detail == Detail::full)
    return run_heading(simulation) + steps_text(simulation) + checks_text(verdict) + verdict_text(run, detail);
  return run_heading(simulation) + signals_text(simulation) + checked_text(verdict) +
         failed_checks_text(verdict, detail) + verdict_text(run, detail);
}

std::string failed_checks_text(const emulator::Verdict& verdict, Detail detail) {
  const emulator::Verdict wrong = only_wrong_rows(verdict);
  if (wrong.checks.empty() && wrong.settings.empty()) return {};
  return checks_text(detail == Detail::full ? verdict : wrong);
}

std::string verdict_text(const RomRun& run, Detail detail) {
  const auto& [simulation, verdict] = run;
  // A stock ROM has no lock, which is no fault. Where one was required, a finding says that it is missing.
  const bool is_about_lock = detail == Detail::full || verdict.lock != emulator::Lock::absent;
  // Where a ROM draws its own logo, the test picture that the system BIOS drew is a detail.
  const bool is_about_picture = detail == Detail::full || !verdict.logo || simulation.options.splash;
  std::string text = is_about_picture ? picture_text(simulation, verdict, is_about_lock) : "";
  text += logo_boot_text(run);
  if (verdict.lock && is_about_lock) text += fmt::format("Lock: {}\n", name_of(*verdict.lock));
  return text + fmt::format("Verdict: {}\n", outcome_meaning(verdict.outcome));
}

}  // namespace dtdgen
