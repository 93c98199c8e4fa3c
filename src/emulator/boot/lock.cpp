#include "emulator/boot/lock.hpp"

#include <fmt/core.h>

#include <array>
#include <cstdint>

#include "support/text.hpp"

namespace dtdgen::emulator {
namespace {

// How Intel's 5Fxxh functions report success. The application note gives no return value for the lock, so a lock
// that holds is held whatever it answers.
constexpr std::uint16_t kAcknowledged = 0x005f;

constexpr std::array kLockedSteps = {StepId::lock, StepId::xp_text_mode, StepId::xp_logo_mode, StepId::xp_character,
                                     StepId::xp_clear};

std::vector<std::string> find_faults(const Simulation& simulation) {
  std::vector<std::string> faults;
  for (const StepId id : kLockedSteps) {
    const Step& step = simulation.step(id);
    if (step.display_changed) {
      faults.push_back(fmt::format("step {} reprogrammed the display", step.name));
    } else if (step.framebuffer_bytes > 0) {
      faults.push_back(fmt::format("step {} wrote {} to video memory", step.name,
                                   counted(static_cast<long long>(step.framebuffer_bytes), "byte")));
    }
  }
  if (simulation.step(StepId::locked_mode_info).vbe_size != simulation.step(StepId::mode_info).vbe_size) {
    faults.emplace_back("VBE reported another size for the mode while locked");
  }
  if (!simulation.step(StepId::last_mode).display_changed) faults.emplace_back("no mode could be set after the unlock");
  return faults;
}

}  // namespace

std::string_view name_of(Lock lock) {
  constexpr std::array<std::string_view, 3> kLockNames = {"held", "absent", "broken"};
  return kLockNames.at(static_cast<std::size_t>(lock));
}

LockResult examine_lock(const Simulation& simulation) {
  const auto changed = [&](StepId id) { return simulation.step(id).display_changed; };
  const bool blocks_mode_sets = !changed(StepId::xp_text_mode) && changed(StepId::last_mode);
  if (simulation.step(StepId::lock).ax != kAcknowledged && !blocks_mode_sets) return {Lock::absent};
  std::vector<std::string> faults = find_faults(simulation);
  return {faults.empty() ? Lock::held : Lock::broken, std::move(faults)};
}

std::vector<std::string> find_failed_trials(const Simulation& simulation) {
  if (simulation.resident && simulation.resident->is_outdated) return {};
  std::vector<std::string> faults = faults_of(simulation.probe.lock_trials);
  if (faults.empty() && simulation.logo_boot) return faults_of(simulation.logo_boot->lock_trials);
  return faults;
}

}  // namespace dtdgen::emulator
