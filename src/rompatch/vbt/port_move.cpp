#include "rompatch/vbt/port_move.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "rompatch/chip.hpp"
#include "rompatch/vbt/child_devices.hpp"
#include "rompatch/vbt/port_choice.hpp"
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
  const auto connector =
      std::ranges::find_if(devices, [&](const ChildDevice& device) { return &device != &panel && device.is_on(port); });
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
  if (device.is_display_port()) return "DisplayPort connector";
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

std::string panel_port_text(ByteView file, const Vbt& vbt) {
  const std::vector<ChildDevice> devices = read_child_devices(file, vbt);
  const ChildDevice* panel = find_panel_device(devices);
  if (panel == nullptr) return "none";
  const auto port = panel->panel_port();
  if (port == PanelPort::lvds && lvds_config_says_edp(file, vbt)) return "eDP, by block 12";
  return std::string(port ? row_of(*port).title : name_of(panel->panel_link().value()));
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
  const std::string before = panel_port_text(image.bytes, header);
  const std::string change = before == row.title ? before : fmt::format("{} -> {}", before, row.title);
  move.term = {"port", change + "; the wiring is yours to check"};
  warn_of_wiring(image, row, rivals, findings);
  warn_of_port_limits(image, header, row, findings);
  return move;
}

NamedFields port_fields(ByteView file, const Vbt& vbt, PanelPort port) {
  const std::vector<ChildDevice> devices = read_child_devices(file, vbt);
  const ChildDevice* panel = find_panel_device(devices);
  return describe_ports(panel_port_text(file, vbt), list_of_connectors(rivals_of(panel, devices, row_of(port))),
                        read_lvds_config(file, vbt));
}

}  // namespace dtdgen
