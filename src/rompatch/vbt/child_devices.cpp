#include "rompatch/vbt/child_devices.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "rompatch/vbt/layout.hpp"
#include "rompatch/vbt/panels.hpp"

namespace dtdgen {
namespace {

constexpr int kFirstSecondPanelVersion = 212;

}  // namespace

std::optional<PanelLink> ChildDevice::panel_link() const {
  if (type == device_type::kLfp) return PanelLink::lvds;
  if ((type & device_type::kInternalConnector) == 0) return std::nullopt;
  if ((type & device_type::kMipiOutput) != 0) return PanelLink::dsi;
  if ((type & device_type::kDisplayPortOutput) != 0) return PanelLink::edp;
  if ((type & device_type::kLvdsSignaling) != 0) return PanelLink::lvds;
  return std::nullopt;
}

std::optional<PanelPort> ChildDevice::panel_port() const {
  if (panel_link() == PanelLink::lvds) return PanelPort::lvds;
  const PortRow* row = find_dvo_port(field(child_device_config::kDvoPort));
  if (row == nullptr || row->link != panel_link()) return std::nullopt;
  return row->port;
}

bool ChildDevice::is_on(const PortRow& port) const {
  const std::uint8_t dvo_port = field(child_device_config::kDvoPort);
  if (type == 0) return false;
  if (dvo_port == port.dvo_port) return true;
  // The code of HDMI A is 0, which an analogue device may also hold for "no port".
  const bool is_digital = is_display_port() || (type & device_type::kTmdsDviSignaling) != 0;
  return dvo_port == port.hdmi_dvo_port && (dvo_port != 0 || is_digital);
}

std::vector<ChildDevice> read_child_devices(ByteView file, const Vbt& vbt) {
  const VbtBlock* block = vbt.block(kChildDevicesBlock);
  const ByteView data = data_of(file, block);
  std::vector<ChildDevice> devices;
  if (data.size() <= bdb_general_definitions::kDevices) return devices;
  const std::size_t size = data[bdb_general_definitions::kChildDevSize];
  if (size < child_device_config::kDeviceType + 2) return devices;
  for (std::size_t at = bdb_general_definitions::kDevices; holds(data, at, size); at += size) {
    const ByteView bytes = data.subspan(at, size);
    const std::uint16_t handle = read_u16(bytes, child_device_config::kHandle);
    devices.push_back({.offset = block->offset + at,
                       .bytes = bytes,
                       .handle = handle,
                       .type = read_u16(bytes, child_device_config::kDeviceType),
                       .is_second_panel = handle == kSecondPanelHandle && vbt.bdb_version >= kFirstSecondPanelVersion});
  }
  return devices;
}

const ChildDevice* find_panel_device(const std::vector<ChildDevice>& devices) {
  const auto found = std::ranges::find_if(
      devices, [](const ChildDevice& device) { return device.panel_link() && !device.is_second_panel; });
  return found == devices.end() ? nullptr : &*found;
}

const ChildDevice* choose_panel_entry(const std::vector<ChildDevice>& devices) {
  if (const ChildDevice* panel = find_panel_device(devices)) return panel;
  auto entry = std::ranges::find(devices, kFirstPanelHandle, &ChildDevice::handle);
  if (entry == devices.end()) {
    entry = std::ranges::find_if(devices,
                                 [](const ChildDevice& device) { return device.type == 0 && !device.is_second_panel; });
  }
  return entry == devices.end() ? nullptr : &*entry;
}

std::uint8_t aux_channel_for(const std::vector<ChildDevice>& devices, const PortRow& port) {
  if (port.link != PanelLink::edp) return 0;
  for (const ChildDevice& device : devices) {
    const std::uint8_t aux_channel = device.field(child_device_config::kAuxChannel);
    if (device.is_on(port) && device.is_display_port() && aux_channel != 0) return aux_channel;
  }
  return port.aux_channel;
}

std::vector<ChildDevice> rivals_of(const ChildDevice* panel, const std::vector<ChildDevice>& devices,
                                   const PortRow& port) {
  const std::uint8_t aux_channel = aux_channel_for(devices, port);
  std::vector<ChildDevice> rivals;
  for (const ChildDevice& device : devices) {
    const bool has_aux_channel =
        aux_channel != 0 && device.is_display_port() && device.field(child_device_config::kAuxChannel) == aux_channel;
    if (&device != panel && (device.is_on(port) || has_aux_channel)) rivals.push_back(device);
  }
  return rivals;
}

LvdsConfig lvds_config_for(PanelLink link) {
  return link == PanelLink::lvds ? LvdsConfig::lvds : LvdsConfig::edp;
}

std::optional<BitField> lvds_config_bits(const Vbt& vbt) {
  const VbtBlock* block = vbt.block(kDriverFeaturesBlock);
  if (block == nullptr || block->size <= bdb_driver_features::kLvdsConfig) return std::nullopt;
  return BitField{block->offset + bdb_driver_features::kLvdsConfig, bdb_driver_features::kLvdsConfigShift,
                  bdb_driver_features::kLvdsConfigWidth};
}

std::optional<LvdsConfig> read_lvds_config(ByteView file, const Vbt& vbt) {
  const auto bits = lvds_config_bits(vbt);
  if (!bits) return std::nullopt;
  return static_cast<LvdsConfig>(read_bits(file, *bits));
}

void write_lvds_config(ByteView file, const Vbt& vbt, PanelLink link, std::vector<Edit>& edits) {
  const auto bits = lvds_config_bits(vbt);
  if (!bits) return;
  add_bits_edit(edits, file, *bits, static_cast<std::uint32_t>(lvds_config_for(link)),
                fmt::format("active panel: the chip's own {} port", name_of(link)));
}

bool lvds_config_says_edp(ByteView file, const Vbt& vbt) {
  return vbt.block(kEdpBlock) != nullptr && read_lvds_config(file, vbt) == LvdsConfig::edp;
}

}  // namespace dtdgen
