#include "rompatch/vbt/port_move.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "rompatch/chip.hpp"
#include "rompatch/vbt/child_devices.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr int kFirstRedriverVersion = 158;
constexpr std::uint8_t kPanelDdcPin = 3;  // Linux: GMBUS_PIN_PANEL

// The bytes of a child device that describe its port's wiring, and so stay with the port. The others describe the
// display, or point into the ROM.
constexpr std::array kPortWiringBytes = {child_device_config::kDdcPin,       child_device_config::kFlags,
                                         child_device_config::kSupport,      child_device_config::kAuxChannel,
                                         child_device_config::kDongleDetect, child_device_config::kDvoWiring,
                                         child_device_config::kIboostLevels};
// Further such bytes, from kFirstRedriverVersion on.
constexpr std::array kRedriverBytes = {
    child_device_config::kI2cSpeed,         child_device_config::kDpOnboardRedriver,
    child_device_config::kDpOndockRedriver, child_device_config::kHdmiLevelShifterValue,
    child_device_config::kDtdBufPtr,        child_device_config::kDtdBufPtr + 1};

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

bool lies_in_vbios(const Image& image, const Vbt& vbt) {
  const OptionRom* rom = image.rom_around(vbt.offset);
  return rom != nullptr && rom->is_x86();
}

bool is_missing_on_desktop(const Chip& chip, const Vbt& vbt, PanelPort port) {
  return chip.ports.desktops_lack_lvds_and_port_a && is_for_desktop(vbt) &&
         (port == PanelPort::lvds || port == PanelPort::edp_a);
}

bool is_skipped_by_vbios(const Chip& chip, const Image& image, const Vbt& vbt, const PortRow& port) {
  return lies_in_vbios(image, vbt) && chip.ports.letters_that_vbios_skips.find(port.letter) != std::string_view::npos;
}

bool is_on_port(const ChildDevice& device, const PortRow& port) {
  const std::uint8_t dvo_port = device.field(child_device_config::kDvoPort);
  if (device.type == 0) return false;
  if (dvo_port == port.dvo_port) return true;
  // The code of HDMI A is 0, which an analogue device may also hold for "no port".
  const bool is_digital = (device.type & (device_type::kTmdsDviSignaling | device_type::kDisplayPortOutput)) != 0;
  return dvo_port == port.hdmi_dvo_port && (dvo_port != 0 || is_digital);
}

bool is_display_port(const ChildDevice& device) {
  return (device.type & device_type::kDisplayPortOutput) != 0;
}

// The entry that will describe the panel: the one that does, else the one that is kept for it, else any unused one.
const ChildDevice* choose_panel_entry(const std::vector<ChildDevice>& devices) {
  if (const ChildDevice* panel = find_panel_device(devices)) return panel;
  auto entry = std::ranges::find(devices, kFirstPanelHandle, &ChildDevice::handle);
  if (entry == devices.end()) {
    entry = std::ranges::find_if(devices,
                                 [](const ChildDevice& device) { return device.type == 0 && !device.is_second_panel; });
  }
  return entry == devices.end() ? nullptr : &*entry;
}

// The AUX channel that the panel will use: that of the DisplayPort connector that had the port, else the port's own.
std::uint8_t aux_channel_for(const std::vector<ChildDevice>& devices, const PortRow& port) {
  if (port.link != PanelLink::edp) return 0;
  for (const ChildDevice& device : devices) {
    const std::uint8_t aux_channel = device.field(child_device_config::kAuxChannel);
    if (is_on_port(device, port) && is_display_port(device) && aux_channel != 0) return aux_channel;
  }
  return port.aux_channel;
}

// The devices other than `panel` that have the port or its AUX channel. Linux gives each of these to only one device.
std::vector<ChildDevice> rivals_of(const ChildDevice* panel, const std::vector<ChildDevice>& devices,
                                   const PortRow& port) {
  const std::uint8_t aux_channel = aux_channel_for(devices, port);
  std::vector<ChildDevice> rivals;
  for (const ChildDevice& device : devices) {
    const bool has_aux_channel =
        aux_channel != 0 && is_display_port(device) && device.field(child_device_config::kAuxChannel) == aux_channel;
    if (&device != panel && (is_on_port(device, port) || has_aux_channel)) rivals.push_back(device);
  }
  return rivals;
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

// Copies the wiring of a port from one entry to another of the same size.
void copy_port_wiring(const Vbt& vbt, ByteView from, Bytes& to) {
  for (const std::size_t at : kPortWiringBytes) {
    if (at < to.size()) to[at] = from[at];
  }
  if (vbt.bdb_version < kFirstRedriverVersion) return;
  for (const std::size_t at : kRedriverBytes) to[at] = from[at];
}

// The panel's entry with the wiring of its new port.
Bytes wired_to(const PortRow& port, const Vbt& vbt, const ChildDevice& panel, const std::vector<ChildDevice>& devices) {
  using namespace child_device_config;
  Bytes entry(panel.bytes.begin(), panel.bytes.end());
  if (panel.type != 0 && panel.field(kDvoPort) == port.dvo_port) return entry;
  const auto connector = std::ranges::find_if(
      devices, [&](const ChildDevice& device) { return &device != &panel && is_on_port(device, port); });
  if (port.link == PanelLink::lvds) {
    copy_port_wiring(vbt, Bytes(entry.size()), entry);
    entry[kDdcPin] = kPanelDdcPin;
  } else if (connector != devices.end()) {
    copy_port_wiring(vbt, connector->bytes, entry);
  } else if (panel.field(kDvoPort) != port.dvo_port) {
    entry[child_device_config::kFlags] &= static_cast<std::uint8_t>(~kLaneReversalBit);  // that was the old port's
  }
  entry[kDvoPort] = port.dvo_port;
  entry[kAuxChannel] = aux_channel_for(devices, port);
  if (port.link == PanelLink::edp) entry[kCapabilities] |= kIntegratedEncoderBit;
  return entry;
}

std::uint16_t panel_type_for(const PortRow& port, const Image& image, const Vbt& vbt, const ChildDevice& panel) {
  if (panel.panel_link() == port.link) return panel.type;
  if (port.link == PanelLink::lvds) return device_type::kIntLfp;
  const PanelPorts& ports = chip_of(vbt)->ports;
  return lies_in_vbios(image, vbt) ? ports.edp_type_in_vbios : ports.edp_type_elsewhere;
}

// One edit for each run of changed bytes, so that other edits can still reach the entry's other bytes.
void add_entry_edits(const ChildDevice& device, ByteView file, ByteView wanted, const std::string& meaning,
                     std::vector<Edit>& edits) {
  for (std::size_t start = 0; start < wanted.size(); ++start) {
    std::size_t end = start;
    while (end < wanted.size() && wanted[end] != device.bytes[end]) ++end;
    add_edit(edits, file, device.offset + start, wanted.subspan(start, end - start), meaning);
    start = end;
  }
}

std::string connector_name(const ChildDevice& device) {
  if ((device.type & device_type::kInternalConnector) != 0) return "built-in display";
  if (is_display_port(device)) return "DisplayPort connector";
  return (device.type & device_type::kTmdsDviSignaling) != 0 ? "HDMI or DVI connector" : "connector";
}

// "DisplayPort connector (handle 0020h)"
std::string list_of_connectors(const std::vector<ChildDevice>& devices) {
  std::vector<std::string> names;
  names.reserve(devices.size());
  for (const ChildDevice& device : devices)
    names.push_back(fmt::format("{} (handle {:04X}h)", connector_name(device), device.handle));
  return names.empty() ? "none" : join(names, " and ");
}

std::string panel_port_text(const ChildDevice* panel) {
  if (panel == nullptr) return "none";
  if (const auto port = panel->panel_port()) return std::string(row_of(*port).title);
  return std::string(name_of(panel->panel_link().value()));
}

std::string lvds_config_text(LvdsConfig config) {
  if (config == LvdsConfig::none) return "none";
  if (config == LvdsConfig::sdvo) return "SDVO";
  return config == LvdsConfig::lvds ? "LVDS" : "eDP";
}

NamedFields describe_ports(std::string panel_port, std::string rivals, std::optional<LvdsConfig> config) {
  NamedFields group{"Blocks 2 and 12",
                    {{"panel's port", std::move(panel_port)}, {"others on that port", std::move(rivals)}}};
  if (config) group.fields.push_back({"active panel", lvds_config_text(*config)});
  return group;
}

void warn_of_wiring(const Image& image, const PortRow& port, const std::vector<ChildDevice>& rivals,
                    Findings& findings) {
  const std::string loss =
      rivals.empty() ? "" : fmt::format(", and no longer lists the {} that had it", list_of_connectors(rivals));
  findings.warning(
      "port-wiring", {image.file},
      fmt::format("the VBT now puts the built-in panel on {}{}; the wiring is yours to check", port.title, loss),
      "no file shows whether the board leads that port, the panel's power and its backlight to the panel");
}

// For a port that the chip has, but this board or this VBIOS may not use.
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
  if (port.port == PanelPort::edp_d && chip.ports.lvds_strap_hides_port_d && lies_in_vbios(image, vbt) &&
      !is_for_desktop(vbt)) {
    findings.warning(
        "port-lvds-strap", {image.file},
        "this chip's mobile ROMs light eDP D only if the board does not strap the LVDS port as present; "
        "--verify assumes that it does not",
        "a board that was built for an LVDS panel has that strap: bit 1 of register E1180h then reads as 1");
  }
}

}  // namespace

PortMove plan_port_move(const Image& image, const ParsedVbt& vbt, PanelPort port, Findings& findings) {
  const PortRow& row = row_of(port);
  const Vbt& header = vbt.header;
  require_port(image, header, row);
  const std::vector<ChildDevice> devices = read_child_devices(image.bytes, header);
  const ChildDevice& panel = *choose_panel_entry(devices);
  const std::vector<ChildDevice> rivals = rivals_of(&panel, devices, row);

  PortMove move;
  Bytes entry = wired_to(row, header, panel, devices);
  write_uint(entry, child_device_config::kHandle, 2, kFirstPanelHandle);
  write_uint(entry, child_device_config::kDeviceType, 2, panel_type_for(row, image, header, panel));
  add_entry_edits(panel, image.bytes, entry, fmt::format("panel's child device: {}", row.title), move.edits);
  for (const ChildDevice& rival : rivals) {
    add_edit(move.edits, image.bytes, rival.offset, Bytes(rival.bytes.size()),
             fmt::format("child device {:04X}h: removed", rival.handle));
  }
  write_lvds_config(image.bytes, header, row.link, move.edits);

  std::optional<LvdsConfig> config;
  if (lvds_config_bits(header)) config = lvds_config_for(row.link);
  move.intended = describe_ports(std::string(row.title), "none", config);
  move.intended.summary = fmt::format("the panel is on {}", row.title);
  if (move.edits.empty()) {
    move.term = {"port", fmt::format("{}, as before", row.title)};
    return move;
  }
  move.term = {"port", fmt::format("{} -> {}; the wiring is yours to check",
                                   panel_port_text(find_panel_device(devices)), row.title)};
  warn_of_wiring(image, row, rivals, findings);
  warn_of_port_limits(image, header, row, findings);
  return move;
}

NamedFields port_fields(ByteView file, const Vbt& vbt, PanelPort port) {
  const std::vector<ChildDevice> devices = read_child_devices(file, vbt);
  const ChildDevice* panel = find_panel_device(devices);
  return describe_ports(panel_port_text(panel), list_of_connectors(rivals_of(panel, devices, row_of(port))),
                        read_lvds_config(file, vbt));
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
