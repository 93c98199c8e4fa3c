#include "emulator/boot/picture_verdict.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/text.hpp"

namespace dtdgen::emulator {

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
