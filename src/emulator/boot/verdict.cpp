#include "emulator/boot/verdict.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <string>
#include <utility>

#include "emulator/boot/board_setup.hpp"
#include "emulator/boot/capacity_check.hpp"
#include "emulator/display/registers.hpp"
#include "rompatch/vbt/panels.hpp"
#include "support/text.hpp"
#include "timing/rules.hpp"

namespace dtdgen::emulator {
namespace {

// What every part of the judgement works on.
struct Case {
  const Simulation& simulation;
  const Expectation& expectation;
  Findings& findings;
  Place place;
  Verdict verdict = {};
};

void report_stop(Case& it, const Halt& stop) {
  const Simulation& simulation = it.simulation;
  const std::string where = fmt::format("the emulator could not run this ROM: in step {}, at {:04X}:{:04X}, it",
                                        simulation.steps.back().name, stop.cs, stop.ip);
  const std::string help =
      "the ROM is damaged, or needs hardware that the model lacks; --trace shows the last registers that it wrote";
  if (!stop.fault.empty()) {
    it.findings.error("sim-fault", it.place, fmt::format("{} met {}", where, stop.fault), help);
    return;
  }
  const std::string doing = stop.waiting_on ? "waiting on " + describe(*stop.waiting_on, simulation.device.register_set)
                                            : "looping, without reading any register,";
  it.findings.error(
      "sim-stuck", it.place,
      fmt::format("{} was still {} when its {} instructions ran out", where, doing, simulation.options.budget), help);
}

// Unlike a fault of the emulator's, this would happen on a board too.
void report_lost_code(Case& it, const Halt& stop) {
  it.findings.error(
      "sim-code-gone", it.place,
      fmt::format("in step {} the ROM runs code at {:04X}:{:04X}, which is gone: POST left its length at {} "
                  "bytes, and a system BIOS takes back the memory past that",
                  it.simulation.steps.back().name, stop.cs, stop.ip, it.simulation.rom_length),
      "code that lies past that length has to raise it again before POST returns");
}

// The panel must be lit in the system BIOS's two modes. A ROM may leave it dark in POST.
bool check_lit(Case& it) {
  const std::vector<Step>& steps = it.simulation.steps;
  const auto is_lit = [](const Step& step) { return step.panel.scanout.has_value(); };
  const auto first_dark = std::find_if_not(steps.begin() + 1, steps.end(), is_lit);
  if (first_dark == steps.end()) return true;

  const std::string_view reason = first_dark->panel.dark_because;
  if (std::ranges::none_of(steps, is_lit)) {
    it.findings.error(
        "sim-panel-dark", it.place, fmt::format("the ROM ran, but never lit the panel: {}", reason),
        it.simulation.device.register_set == chips
            ? "'dtdgen inspect' shows the display that it boots on, and 'patch --panel-on' makes that the panel"
            : "no setting of its VBT that dtdgen knows explains it. A ROM also gives up a panel whose clock its "
              "PLL cannot make; --trace shows how far it got");
    return false;
  }
  const bool is_needed = first_dark->id <= StepId::draw;
  it.findings.add("sim-panel-dark", is_needed ? Severity::error : Severity::warning, it.place,
                  fmt::format("the ROM ran, but the panel is dark after step {}: {}", first_dark->name, reason));
  return !is_needed;
}

std::string difference(const FieldCheck& field) {
  return fmt::format("{} is {}, not {}", field.name, field.actual, field.expected);
}

// The first few fields that are wrong; empty if none is.
std::string list_wrong(const std::vector<FieldCheck>& fields) {
  constexpr std::size_t kMostListed = 4;
  std::vector<std::string> parts;
  for (const FieldCheck& field : fields) {
    if (field.match == Match::different) parts.push_back(difference(field));
  }
  if (const std::size_t count = parts.size(); count > kMostListed + 1) {
    parts.resize(kMostListed);
    parts.push_back(fmt::format("and {} more fields differ", count - kMostListed));
  }
  return join(parts, "; ");
}

// One warning for each excuse, however many checks needed it.
void report_tolerated(Case& it) {
  std::map<std::string_view, std::set<std::string>> differences;
  for (const Check& check : it.verdict.checks) {
    for (const FieldCheck& field : check.fields) {
      if (field.match == Match::tolerated) differences[field.excuse].insert(difference(field));
    }
  }
  for (const auto& [excuse, parts] : differences) {
    it.findings.warning("sim-rom-limit", it.place,
                        fmt::format("{}: {}", excuse, join(std::vector(parts.begin(), parts.end()), "; ")));
  }
}

void expect_native(Case& it, const Step& step) {
  Check check{"native", step.name,
              check_native(*step.panel.scanout, it.expectation.panel->native, it.simulation.device.quirks)};
  if (const std::string wrong = list_wrong(check.fields); !wrong.empty()) {
    it.findings.error("sim-native-mismatch", it.place,
                      fmt::format("after step {} the panel is not sent its native timing: {}", step.name, wrong),
                      "'dtdgen inspect --panel' shows whether the ROM's active slot holds this panel");
  }
  it.verdict.checks.push_back(std::move(check));
}

void expect_centre_pan(Case& it, const Step& step, const CentrePan& hint, Severity severity) {
  Check check{"centre-pan", step.name,
              check_centre_pan(*step.panel.scanout, it.expectation.panel->native, hint, it.simulation.device.quirks)};
  if (const std::string wrong = list_wrong(check.fields); !wrong.empty()) {
    it.findings.add("sim-centre-pan-mismatch", severity, it.place,
                    fmt::format("mode {} is not centre-panned on this panel: {}", dtdgen::name_of(hint.mode), wrong),
                    "patch the ROM with the same panel file and --mode");
  }
  it.verdict.checks.push_back(std::move(check));
}

// Such a mode is simulated only on request, so it must be set, and in the native timing.
bool is_oem(const VesaMode& mode) {
  return mode.number >= kFirstOemModeNumber;
}

bool needs_splash_mode(const Case& it) {
  return it.expectation.centre_pan || is_oem(it.simulation.options.mode) || is_resident_mode(it.simulation);
}

std::string help_for_refused_mode(const Simulation& simulation) {
  if (is_oem(simulation.options.mode))
    return "an OEM mode must be enabled for the VBIOS and the panel, and fit the slot's resolution";
  if (!simulation.takes_portrait_boot) return {};
  return "'dtdgen patch --portrait-boot' makes a stock ROM offer a mode that is wider than its panel";
}

// Returns whether the splash screen's mode was set.
bool check_splash_mode(Case& it) {
  const Simulation& simulation = it.simulation;
  const VesaMode& mode = simulation.options.mode;
  const Severity severity = needs_splash_mode(it) ? Severity::error : Severity::note;
  if (const auto ax = simulation.step(StepId::set_mode).ax; ax != kVbeDone) {
    it.findings.add("sim-mode-refused", severity, it.place,
                    fmt::format("the ROM refused mode {} with AX={:04X}h", dtdgen::name_of(mode), ax.value_or(0)),
                    help_for_refused_mode(simulation));
    return false;
  }
  if (const auto size = simulation.step(StepId::mode_info).vbe_size; size != Size{mode.width, mode.height}) {
    it.findings.add("sim-mode-unusable", severity, it.place,
                    fmt::format("the ROM sets mode {}, but VBE reports it as {}", dtdgen::name_of(mode),
                                size ? name_of(*size) : "unsupported"));
  }
  if (simulation.step(StepId::draw).framebuffer_bytes == 0) {
    it.findings.add("sim-mode-unusable", severity, it.place,
                    fmt::format("the ROM sets mode {}, but a write at A000h does not reach it", dtdgen::name_of(mode)));
  }
  return true;
}

// Every signal that the panel was sent is compared once.
void check_timings(Case& it, bool splash_is_set) {
  const Simulation& simulation = it.simulation;
  const Timing& native = it.expectation.panel->native;
  const Step& text = simulation.step(StepId::text_mode);
  const Step& splash = simulation.step(StepId::set_mode);
  const VesaMode& mode = simulation.options.mode;
  std::vector<Signal> seen = {text.panel.scanout->signal};
  expect_native(it, text);

  if (splash_is_set && !is_resident_mode(simulation)) {
    const Signal& signal = splash.panel.scanout->signal;
    if (it.expectation.centre_pan) {
      expect_centre_pan(it, splash, *it.expectation.centre_pan, Severity::error);
      seen.push_back(signal);
    } else if (!is_oem(mode) && signal != seen.front() && mode.height <= native.vertical.active) {
      expect_centre_pan(it, splash, centre_pan_of(native, mode, native.pixel_clock_khz), Severity::warning);
      seen.push_back(signal);
    }
  }
  for (const Step& step : simulation.steps) {
    if (!step.panel.scanout || std::ranges::count(seen, step.panel.scanout->signal) > 0) continue;
    expect_native(it, step);
    seen.push_back(step.panel.scanout->signal);
  }
  std::set<int> clocks;
  for (const Signal& signal : seen) clocks.insert(signal.pixel_clock_khz);
  for (const int khz : clocks) check_sent_clock(*it.expectation.panel, khz, it.findings);
  check_sent_width(*it.expectation.panel, it.findings);
}

void check_wiring(Case& it) {
  const Interface used = it.simulation.step(StepId::text_mode).panel.scanout->interface;
  const std::optional<Interface> named = it.expectation.panel->sheet.interface;
  if (named && named != used) {
    // Another interface may be behind a bridge. The wrong number of channels never gives a picture.
    const bool is_channels = lvds_channels(named) > 0 && lvds_channels(used) > 0;
    it.findings.add("sim-interface", is_channels ? Severity::error : Severity::warning, it.place,
                    fmt::format("the ROM drives the panel as {}; the panel file says {}", dtdgen::name_of(used),
                                dtdgen::name_of(*named)),
                    is_channels ? "for a VBT, 'dtdgen patch --set-channels' writes the panel's count" : "");
  } else if (!named && used == Interface::lvds_dual) {
    it.findings.note("sim-interface", it.place, "the ROM drives two LVDS channels",
                     "say 'interface' in the panel file to have that checked");
  }
  if (it.simulation.edid == EdidPreference::in_file) {
    it.findings.note("sim-edid-preferred", it.place,
                     "the emulated panel has no EDID; on a panel that has one, this ROM prefers the EDID's timing",
                     "'dtdgen patch --ignore-edid' clears that preference");
  } else if (it.simulation.edid == EdidPreference::set_by_post) {
    it.findings.warning("sim-edid-preferred", it.place,
                        "the ROM turns its preference for the panel's EDID back on during POST; on a panel that has an "
                        "EDID, it will not send this timing");
  }
}

void report_broken_lock(Case& it, const std::vector<std::string>& faults) {
  it.verdict.lock = Lock::broken;
  it.findings.error("sim-lock-broken", it.place, "the ROM's display lock is broken: " + join(faults, "; "));
}

std::string help_for_absent_lock(const Simulation& simulation) {
  if (simulation.takes_portrait_boot) return "'dtdgen patch --portrait-boot' adds the lock to a stock ROM";
  if (simulation.takes_added_mode) return "the ROM of 'dtdgen splash --option-rom' has a lock of its own";
  return {};
}

void check_lock(Case& it) {
  const LockResult lock = examine_lock(it.simulation);
  it.verdict.lock = lock.state;
  const bool needs_lock = it.expectation.require_lock || it.simulation.resident || it.simulation.options.option_rom;
  if (lock.state == Lock::broken) {
    report_broken_lock(it, lock.faults);
  } else if (lock.state == Lock::absent && needs_lock) {
    it.findings.error(
        "sim-lock-absent", it.place,
        "the ROM has no display lock: after INT 10h AX=5F70h, a mode set still replaces the splash screen",
        help_for_absent_lock(it.simulation));
  }
}

// Each check runs only while all is well, as after a fault it would only say the same again.
void check_pictures(Case& it, int earlier_errors) {
  const Simulation& simulation = it.simulation;
  const auto is_well = [&] { return it.findings.count(Severity::error) == earlier_errors; };
  if (needs_splash_mode(it) && is_well())
    it.verdict.picture = check_picture(simulation, it.verdict.lock == Lock::held, it.findings);
  if (is_well()) report_probe(simulation, it.findings);
  if (simulation.logo_boot && is_well()) it.verdict.logo = check_logo_boot(simulation, it.findings);
  if (const auto faults = find_failed_trials(simulation); !faults.empty() && is_well()) report_broken_lock(it, faults);
}

// The move is not to blame for a logo that is wrong without it too.
void check_move(Case& it) {
  const bool has_wrong_logo = it.verdict.logo && !it.verdict.logo->is_right;
  if (it.simulation.move_fault.empty() || has_wrong_logo) return;
  it.findings.error("sim-move-failed", it.place,
                    "the ROM says that it follows PCI 3.0, but when it is told to move, " + it.simulation.move_fault);
}

Outcome outcome_of_lit_panel(bool has_failed, const Expectation& expectation) {
  if (has_failed) return Outcome::mismatch;
  return expectation.panel != nullptr ? Outcome::pass : Outcome::lit;
}

}  // namespace

SimulationOptions options_for(const Rom& rom, const Panel* panel) {
  SimulationOptions options;
  if (panel != nullptr) options.panel = panel->native;
  if (panel != nullptr) options.settings = panel->sheet.settings;
  if (panel != nullptr && panel->centre_pan) options.mode = panel->centre_pan->mode;
  if (rom.resident && (panel == nullptr || !panel->centre_pan_is_asked)) options.mode = rom.resident->mode();
  return options;
}

Expectation expectation_of(const Panel& panel) {
  return {&panel, panel.centre_pan_is_asked ? panel.centre_pan : std::nullopt};
}

std::string_view name_of(Outcome outcome) {
  constexpr std::array<std::string_view, 5> kNames = {"not-run", "dark", "mismatch", "lit", "pass"};
  return kNames.at(static_cast<std::size_t>(outcome));
}

Verdict judge(const Simulation& simulation, const Expectation& expectation, Findings& findings) {
  Case it{simulation, expectation, findings, {simulation.file}};
  if (!simulation.stop) report_unused_answers(simulation, findings);
  if (simulation.dark_cause) {
    report_dark_cause(simulation, findings);
    return {Outcome::dark};
  }
  if (simulation.stop && simulation.stop->fault == kCodeIsGone) {
    report_lost_code(it, *simulation.stop);
    return {Outcome::mismatch};
  }
  if (simulation.stop) {
    report_stop(it, *simulation.stop);
    return {Outcome::not_run};
  }
  if (!check_lit(it)) return {Outcome::dark};

  const int earlier_errors = findings.count(Severity::error);
  const bool splash_is_set = check_splash_mode(it);
  if (expectation.panel != nullptr) {
    check_timings(it, splash_is_set);
    report_tolerated(it);
    check_wiring(it);
    const bool is_edp = simulation.step(StepId::text_mode).panel.scanout->link.has_value();
    check_drivers_of(platform_of(simulation.device, is_edp), *expectation.panel, findings);
    it.verdict.settings = check_sent_settings(simulation, *expectation.panel, findings);
  }
  check_capacity(simulation, expectation.panel, findings);
  check_lock(it);
  check_pictures(it, earlier_errors);
  check_move(it);
  it.verdict.outcome = outcome_of_lit_panel(findings.count(Severity::error) > earlier_errors, expectation);
  return std::move(it.verdict);
}

}  // namespace dtdgen::emulator
