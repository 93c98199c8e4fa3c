#include "rompatch/vbt/port_choice.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "rompatch/chip.hpp"
#include "rompatch/vbt/child_devices.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

// "a, b or c"
std::string list_of_ports(const std::vector<PanelPort>& ports) {
  std::string text;
  for (const PanelPort port : ports) {
    if (!text.empty()) text += port == ports.back() ? " or " : ", ";
    text += flag_value_of(port);
  }
  return text;
}

// A desktop's VBT says so in its name: "SANDYBRIDGE-D" or "SNB/IVB-DESKTOP".
bool is_for_desktop(const Vbt& vbt) {
  return vbt.platform.find("-D") != std::string::npos;
}

bool is_missing_on_desktop(const Chip& chip, const Vbt& vbt, PanelPort port) {
  return chip.ports.desktops_lack_lvds_and_port_a && is_for_desktop(vbt) &&
         (port == PanelPort::lvds || port == PanelPort::edp_a);
}

bool is_skipped_by_vbios(const Chip& chip, const Image& image, const Vbt& vbt, const PortRow& port) {
  return lies_in_vbios(image, vbt) && chip.ports.letters_that_vbios_skips.find(port.letter) != std::string_view::npos;
}

// Why this VBT's panel cannot go to a port that its chip has; empty if it can.
std::string why_no_move(ByteView file, const Vbt& vbt, const PortRow& port) {
  const std::vector<ChildDevice> devices = read_child_devices(file, vbt);
  if (devices.empty() || devices.front().bytes.size() <= child_device_config::kDvoWiring)
    return "it has no list of child devices (block 2) that dtdgen can edit";
  if (port.link == PanelLink::edp && vbt.block(kEdpBlock) == nullptr) return "it has no eDP settings (block 27)";
  const ChildDevice* panel = choose_panel_entry(devices);
  if (panel == nullptr) return "all of its child devices (block 2) are in use";
  if (std::ranges::any_of(rivals_of(panel, devices, port), &ChildDevice::is_second_panel))
    return "its second built-in panel has that port";
  return {};
}

}  // namespace

bool lies_in_vbios(const Image& image, const Vbt& vbt) {
  const OptionRom* rom = image.rom_around(vbt.offset);
  return rom != nullptr && rom->is_x86();
}

void require_port(const Image& image, const Vbt& vbt, const PortRow& port) {
  const Chip* chip = chip_of(vbt);
  std::string reason;
  if (chip == nullptr) {
    reason = fmt::format("dtdgen does not know the ports of its chip, {}", printable(vbt.platform));
  } else if (!chip->ports.has(port.port)) {
    reason = fmt::format("{} has no such port for a panel", chip->title);
  } else {
    reason = why_no_move(image.bytes, vbt, port);
  }
  if (reason.empty()) return;
  const std::string advice = port_advice(image, vbt);
  refuse("port-not-available", {image.file}, fmt::format("this VBT's panel cannot go to {}: {}", port.title, reason),
         advice.empty() ? "leave --port out" : "it takes " + advice);
}

void warn_of_port_limits(const Image& image, const Vbt& vbt, const PortRow& port, Findings& findings) {
  const Chip& chip = *chip_of(vbt);
  const std::string advice = port_advice(image, vbt);
  if (is_missing_on_desktop(chip, vbt, port.port)) {
    findings.warning("port-mobile-only", {image.file},
                     fmt::format("only the mobile chips have {}, and this VBT, {}, is a desktop's", port.title,
                                 printable(vbt.platform)),
                     advice.empty() ? "" : "a desktop board takes " + advice);
  }
  if (is_skipped_by_vbios(chip, image, vbt, port)) {
    findings.warning(
        "port-not-in-rom", {image.file},
        fmt::format("in the emulator, this chip's ROMs do not look for a panel on {}; the panel then stays "
                    "dark until the OS's driver starts",
                    port.title),
        advice.empty() ? "" : "the ROM takes " + advice);
  }
  if (port.port == PanelPort::edp_d) warn_of_lvds_strap(image, vbt, findings);
}

void warn_of_lvds_strap(const Image& image, const Vbt& vbt, Findings& findings) {
  const Chip* chip = chip_of(vbt);
  if (chip == nullptr || !chip->ports.lvds_strap_hides_port_d || !lies_in_vbios(image, vbt) || is_for_desktop(vbt))
    return;
  // `patch --port --verify` comes here twice.
  if (std::ranges::count(findings.items, "port-lvds-strap", &Finding::code) > 0) return;
  findings.warning("port-lvds-strap", {image.file},
                   "this chip's mobile ROMs light eDP D only if the board does not strap the LVDS port as present; "
                   "the emulator assumes that it does not",
                   "a board that was built for an LVDS panel has that strap: bit 1 of register E1180h then reads as 1");
}

std::string port_advice(const Image& image, const Vbt& vbt, std::optional<PanelLink> link) {
  const Chip* chip = chip_of(vbt);
  if (chip == nullptr) return {};
  std::vector<PanelPort> ports = chip->ports.list();
  std::erase_if(ports, [&](PanelPort port) {
    const PortRow& row = row_of(port);
    return (link && link != row.link) || is_missing_on_desktop(*chip, vbt, port) ||
           is_skipped_by_vbios(*chip, image, vbt, row) || !why_no_move(image.bytes, vbt, row).empty();
  });
  return ports.empty() ? "" : "--port " + list_of_ports(ports);
}

}  // namespace dtdgen
