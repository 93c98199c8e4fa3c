// The ports of a graphics chip that can drive a built-in panel.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "rompatch/options.hpp"
#include "timing/setting_table.hpp"

namespace dtdgen {

// One port, with its codes in a VBT's child device (Linux, intel_vbt_defs.h: DVO_PORT_ and DP_AUX_).
struct PortRow {
  PanelPort port;
  std::string_view title;  // "eDP D"
  PanelLink link;
  char letter;  // of the DisplayPort; 0 for LVDS
  std::uint8_t dvo_port;
  std::uint8_t hdmi_dvo_port;  // the same port, used for HDMI or DVI
  std::uint8_t aux_channel;    // the port's own; 0 for LVDS
};

const PortRow& row_of(PanelPort port);
// Null for a code that is neither LVDS nor one of the DisplayPorts A to D.
const PortRow* find_dvo_port(std::uint8_t dvo_port);
std::string_view flag_value_of(PanelPort port);  // "edp-d", as --port takes it

// The two device types that VBTs give an eDP panel. Linux takes both as eDP.
constexpr std::uint16_t kLongEdpType = 0x78c6;
constexpr std::uint16_t kShortEdpType = 0x1806;

// Those of one chip.
struct PanelPorts {
  bool has_lvds = false;
  std::string_view edp_letters = {};               // "BC"
  std::string_view letters_that_vbios_skips = {};  // it looks for such a panel on port A instead, in the emulator
  std::uint16_t edp_type_in_vbios = kLongEdpType;
  std::uint16_t edp_type_elsewhere = kLongEdpType;  // in a VBT for a GOP driver or the OS
  bool desktops_lack_lvds_and_port_a = false;
  bool lvds_strap_hides_port_d = false;  // from a mobile VBIOS, in the emulator

  [[nodiscard]] bool has(PanelPort port) const;
  [[nodiscard]] std::vector<PanelPort> list() const;
};

}  // namespace dtdgen
