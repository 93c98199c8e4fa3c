// Block 2 of a VBT lists the board's displays and connectors, which Intel calls child devices. Block 12 names the
// built-in panel's kind once more. Offsets count from the start of the file.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "rompatch/edit.hpp"
#include "rompatch/panel_port.hpp"
#include "rompatch/vbt/vbt.hpp"

namespace dtdgen {

// Linux: DEVICE_HANDLE_LFP1 and DEVICE_HANDLE_LFP2. LFP is a local flat panel.
constexpr std::uint16_t kFirstPanelHandle = 0x08;
constexpr std::uint16_t kSecondPanelHandle = 0x80;

// Linux: the DEVICE_TYPE_ values and bits.
namespace device_type {
constexpr std::uint16_t kLfp = 0x0022;
constexpr std::uint16_t kIntLfp = 0x1022;
constexpr std::uint16_t kInternalConnector = 0x1000;
constexpr std::uint16_t kMipiOutput = 0x0400;
constexpr std::uint16_t kLvdsSignaling = 0x0020;
constexpr std::uint16_t kTmdsDviSignaling = 0x0010;
constexpr std::uint16_t kDisplayPortOutput = 0x0004;
}  // namespace device_type

struct ChildDevice {
  std::size_t offset = 0;
  ByteView bytes;  // at least the handle and the type
  std::uint16_t handle = 0;
  std::uint16_t type = 0;  // 0 in an entry that is switched off
  bool is_second_panel = false;

  // A one-byte field of child_device_config; 0 where the entry ends before it, as Linux has it.
  [[nodiscard]] std::uint8_t field(std::size_t at) const { return at < bytes.size() ? bytes[at] : 0; }
  // Empty for a device that is no built-in panel. As for Linux, the type decides: Pineview's panels have no handle.
  [[nodiscard]] std::optional<PanelLink> panel_link() const;
  // The port of a built-in panel. Empty for DSI, and where the type and dvo_port disagree.
  [[nodiscard]] std::optional<PanelPort> panel_port() const;
  // Whether it is in use and has that port, as DisplayPort or as HDMI.
  [[nodiscard]] bool is_on(const PortRow& port) const;
  [[nodiscard]] bool is_display_port() const { return (type & device_type::kDisplayPortOutput) != 0; }
};

// Every entry, used or not. They point into `file`.
std::vector<ChildDevice> read_child_devices(ByteView file, const Vbt& vbt);

// The first built-in panel among them, or null.
const ChildDevice* find_panel_device(const std::vector<ChildDevice>& devices);

// The entry that will describe the panel: the one that does, else the one that is kept for it, else any unused one.
const ChildDevice* choose_panel_entry(const std::vector<ChildDevice>& devices);

// The AUX channel that the panel will use: that of the DisplayPort connector that had the port, else the port's own.
std::uint8_t aux_channel_for(const std::vector<ChildDevice>& devices, const PortRow& port);

// The devices other than `panel` that have the port or its AUX channel. Linux gives each of these to only one device.
std::vector<ChildDevice> rivals_of(const ChildDevice* panel, const std::vector<ChildDevice>& devices,
                                   const PortRow& port);

// Block 12's lvds_config, which Intel's editor calls "Active Local Flat Panel Configuration". Before eDP existed, the
// last value meant LVDS and SDVO both. The VBTs of later chips leave the field stale.
enum class LvdsConfig : std::uint8_t { none = 0, lvds = 1, sdvo = 2, edp = 3 };
LvdsConfig lvds_config_for(PanelLink link);

// Both are empty for a VBT without that field.
std::optional<BitField> lvds_config_bits(const Vbt& vbt);
std::optional<LvdsConfig> read_lvds_config(ByteView file, const Vbt& vbt);
// Makes it name the chip's own port for `link`, if the VBT has the field.
void write_lvds_config(ByteView file, const Vbt& vbt, PanelLink link, std::vector<Edit>& edits);
// Whether block 12 names an eDP panel, in a VBT that has settings for one.
bool lvds_config_says_edp(ByteView file, const Vbt& vbt);

}  // namespace dtdgen
