// The DSI link and commands of a panel's node in Rockchip's devicetrees ("simple-panel-dsi" of their kernel's
// panel-simple.c). Panel makers often hand their commands out in this form.
#pragma once

#include <span>

#include "formats/scan/dts_tree.hpp"
#include "timing/interval.hpp"

namespace dtdgen {

bool has_rockchip_commands(const DtsNode& node);

// `host` is the node around `panel`, and `branches` are the text's branches_by_line().
void read_rockchip_dsi(const DtsNode& panel, const DtsNode& host, std::span<const Interval> branches,
                       Candidate& candidate);

}  // namespace dtdgen
