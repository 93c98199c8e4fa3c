#include "cli/reports/logo_report.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

namespace dtdgen {
namespace {

struct TrialGroup {
  std::string_view subject;  // in JSON
  std::string_view title;
  const std::vector<emulator::Trial>* trials;
};

std::vector<TrialGroup> trial_groups(const emulator::Simulation& simulation) {
  std::vector<TrialGroup> groups;
  if (!simulation.probe.lock_trials.empty())
    groups.push_back({"picture", "the lock over a picture that the system BIOS drew", &simulation.probe.lock_trials});
  if (const auto& boot = simulation.logo_boot) {
    groups.push_back({"boot", "the boot with the logo", &boot->boot_trials});
    if (!boot->lock_trials.empty()) groups.push_back({"logo", "the lock over the logo", &boot->lock_trials});
  }
  return groups;
}

}  // namespace

std::string logo_boot_text(const RomRun& run) {
  const auto& [simulation, verdict] = run;
  if (!verdict.logo) return {};
  const emulator::LogoBoot& boot = simulation.logo_boot.value();
  if (!verdict.logo->is_right) return "Logo: wrong\n";
  const PackedLogo& logo = boot.logo.packed;
  const emulator::Corner corner = verdict.logo->corner;
  std::string text = fmt::format("Logo: right in every pixel: {}, drawn by the {} on columns {}-{}, lines {}-{}\n",
                                 name_of(logo), boot.is_in_option_rom ? "option ROM" : "video ROM", corner.x,
                                 corner.x + logo.width - 1, corner.y, corner.y + logo.height - 1);
  if (emulator::faults_of(boot.boot_trials).empty() && emulator::faults_of(boot.lock_trials).empty())
    text += "  a held key skips it, a failed boot releases the lock, and the panel is lit after a resume from S3\n";
  return text;
}

Json logo_boot_json(const RomRun& run) {
  const auto& [simulation, verdict] = run;
  if (!simulation.logo_boot) return nullptr;
  const emulator::LogoBoot& boot = *simulation.logo_boot;
  const PackedLogo& logo = boot.logo.packed;
  Json json = {{"drawn_by", boot.is_in_option_rom ? "option-rom" : "video-rom"},
               {"width", logo.width},
               {"height", logo.height},
               {"colours", logo.colours},
               {"result", "unchecked"},
               {"x", nullptr},
               {"y", nullptr}};
  if (const auto& judged = verdict.logo)
    json.update({{"result", judged->is_right ? "ok" : "wrong"}, {"x", judged->corner.x}, {"y", judged->corner.y}});
  return json;
}

std::string trials_text(const emulator::Simulation& simulation) {
  std::string text;
  for (const TrialGroup& group : trial_groups(simulation)) {
    text += fmt::format("\nTrials of {}\n", group.title);
    for (const emulator::Trial& trial : *group.trials)
      text += fmt::format("  {:<17}  {:<38}  {}\n", trial.name, trial.action, trial.fault.empty() ? "ok" : trial.fault);
  }
  return text;
}

Json trials_json(const emulator::Simulation& simulation) {
  Json json = Json::array();
  for (const TrialGroup& group : trial_groups(simulation)) {
    for (const emulator::Trial& trial : *group.trials) {
      json.push_back({{"subject", group.subject},
                      {"name", trial.name},
                      {"action", trial.action},
                      {"fault", trial.fault.empty() ? Json() : Json(trial.fault)}});
    }
  }
  return json;
}

}  // namespace dtdgen
