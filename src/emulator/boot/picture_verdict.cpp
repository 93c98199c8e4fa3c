#include "emulator/boot/picture_verdict.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/text.hpp"

namespace dtdgen::emulator {

namespace {

// Empty if the panel shows the logo in its middle, and black around it.
std::string logo_fault(const LogoBoot& boot, Corner corner) {
  if (!boot.expected) return "the logo is damaged, and cannot be unpacked";
  if (!boot.is_drawn) {
    return fmt::format("no logo is drawn; it needs a VESA mode of {} at 8 bits a pixel",
                       dtdgen::name_of(boot.logo.panel));
  }
  if (!boot.view.is_rendered()) return fmt::format("the logo is not rendered: {}", boot.view.not_rendered_because);
  const Size panel = boot.view.picture.size;
  if (boot.logo.panel != Resolution{panel.width, panel.height}) {
    return fmt::format("the logo was made for a panel of {}, but this one is {}x{}", dtdgen::name_of(boot.logo.panel),
                       panel.width, panel.height);
  }
  const std::string wrong = picture_difference(boot.view.picture, *boot.expected, corner);
  return wrong.empty() ? "" : "the logo is not drawn as it is stored: " + wrong;
}

}  // namespace

bool is_resident_mode(const Simulation& simulation) {
  return simulation.resident && std::ranges::count(simulation.resident->modes, simulation.options.mode.number) > 0;
}

std::optional<PictureVerdict> check_picture(const Simulation& simulation, bool has_lock, Findings& findings) {
  const View& view = simulation.splash_view;
  if (!simulation.drawn) return std::nullopt;
  if (!view.is_rendered()) {
    findings.add("sim-not-rendered", is_resident_mode(simulation) ? Severity::error : Severity::warning,
                 {simulation.file},
                 fmt::format("the picture is not rendered, and so not checked: {}", view.not_rendered_because));
    return std::nullopt;
  }
  const Picture& drawn = *simulation.drawn;
  PictureVerdict verdict{centred_corner(drawn.size, view.picture.size)};
  std::string wrong = picture_difference(view.picture, drawn, verdict.corner);
  if (!wrong.empty() && verdict.corner.x < 0 && !is_resident_mode(simulation)) {
    verdict.corner.x = 0;
    wrong = picture_difference(view.picture, drawn, verdict.corner);
  }
  verdict.is_right = wrong.empty();
  if (!verdict.is_right) {
    findings.error("sim-picture-mismatch", {simulation.file},
                   fmt::format("the picture drawn in mode {} is not centred on the panel: {}",
                               dtdgen::name_of(simulation.options.mode), wrong),
                   "'dtdgen simulate --screenshot' shows what the panel shows");
  } else if (has_lock && simulation.locked_view.picture != view.picture) {
    findings.error("sim-picture-mismatch", {simulation.file}, "the picture has changed at the end of the locked steps");
  }
  return verdict;
}

PictureVerdict check_logo_boot(const Simulation& simulation, Findings& findings) {
  const LogoBoot& boot = simulation.logo_boot.value();
  const PackedLogo& logo = boot.logo.packed;
  PictureVerdict verdict{centred_corner({logo.width, logo.height}, boot.view.picture.size)};
  std::vector<std::string> faults = faults_of(boot.boot_trials);
  const std::string wrong = logo_fault(boot, verdict.corner);
  verdict.is_right = wrong.empty();
  if (faults.empty() && !verdict.is_right) faults.push_back(wrong);
  if (faults.empty()) return verdict;
  findings.error("sim-boot-logo", {boot.is_in_option_rom ? simulation.options.option_rom->file : simulation.file},
                 "the boot with the logo fails: " + join(faults, "; "),
                 boot.is_in_option_rom
                     ? "give one panel file to 'dtdgen patch --add-mode' and to 'dtdgen splash --option-rom'"
                     : "patch the ROM again with --splash and this panel file");
  return verdict;
}

void report_probe(const Simulation& simulation, Findings& findings) {
  const ProbeResult& probe = simulation.probe;
  if (!probe.faults.empty()) {
    findings.error("sim-portrait-boot", {simulation.file},
                   "the portrait-boot code does not work in this ROM: " + join(probe.faults, "; "),
                   "patch the ROM again with --portrait-boot and this panel file");
  }
  if (!probe.limits.empty()) findings.warning("sim-rom-limit", {simulation.file}, join(probe.limits, "; "));
}

}  // namespace dtdgen::emulator
