#include "emulator/boot/port_check.hpp"

#include <fmt/core.h>

#include "rompatch/panel_port.hpp"

namespace dtdgen::emulator {

bool check_port(const Simulation& simulation, PanelPort port, Findings& findings) {
  const PortRow& wanted = row_of(port);
  for (const Step& step : simulation.steps) {
    if (!step.panel.scanout) continue;
    const PanelLink used = step.panel.scanout->link ? PanelLink::edp : PanelLink::lvds;
    if (used == wanted.link) continue;
    const bool is_overruled = simulation.options.answers.hooks.contains(kActivePanelHook);
    findings.error(
        "sim-wrong-port", {simulation.file},
        fmt::format("after step {} the ROM drives the panel on {}, not on {}", step.name, name_of(used), wanted.title),
        is_overruled ? "the system BIOS's answer to INT 15h 5F51h overrules the VBT, so it has to change too" : "");
    return false;
  }
  return true;
}

}  // namespace dtdgen::emulator
