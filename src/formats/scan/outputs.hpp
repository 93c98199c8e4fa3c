// Which of a computer's outputs each line of a log or a report is about, by the headings of xrandr, an X server's log,
// the kernel's log and debugfs, and modetest.
#pragma once

#include <string_view>
#include <vector>

namespace dtdgen {

// One entry a line, counted from 0: "LVDS-1", or an empty view.
std::vector<std::string_view> outputs_by_line(std::string_view text);

// Whether an output of that name drives a panel inside the case.
bool is_built_in(std::string_view output);

}  // namespace dtdgen
