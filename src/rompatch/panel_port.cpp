#include "rompatch/panel_port.hpp"

#include <algorithm>
#include <array>

namespace dtdgen {
namespace {

constexpr auto kPortRows = std::to_array<PortRow>({
    {PanelPort::lvds, "LVDS", PanelLink::lvds, 0, 4, 4, 0},
    {PanelPort::edp_a, "eDP A", PanelLink::edp, 'A', 10, 0, 0x40},
    {PanelPort::edp_b, "eDP B", PanelLink::edp, 'B', 7, 1, 0x10},
    {PanelPort::edp_c, "eDP C", PanelLink::edp, 'C', 8, 2, 0x20},
    {PanelPort::edp_d, "eDP D", PanelLink::edp, 'D', 9, 3, 0x30},
});

}  // namespace

const PortRow& row_of(PanelPort port) {
  return *std::ranges::find(kPortRows, port, &PortRow::port);
}

const PortRow* find_dvo_port(std::uint8_t dvo_port) {
  const auto* row = std::ranges::find(kPortRows, dvo_port, &PortRow::dvo_port);
  return row == kPortRows.end() ? nullptr : row;
}

std::string_view flag_value_of(PanelPort port) {
  return kPanelPortNames.at(static_cast<std::size_t>(port));
}

bool PanelPorts::has(PanelPort port) const {
  if (port == PanelPort::lvds) return has_lvds;
  return edp_letters.find(row_of(port).letter) != std::string_view::npos;
}

std::vector<PanelPort> PanelPorts::list() const {
  std::vector<PanelPort> ports;
  for (const PortRow& row : kPortRows) {
    if (has(row.port)) ports.push_back(row.port);
  }
  return ports;
}

}  // namespace dtdgen
