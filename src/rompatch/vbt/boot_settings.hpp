// The settings of a VBT that decide whether a video BIOS lights the built-in panel at all, and on which port.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rompatch/edit.hpp"
#include "rompatch/image.hpp"
#include "rompatch/plan.hpp"

namespace dtdgen {

struct BootObstacle {
  enum class Kind {
    no_panel,   // block 2 has no such device
    panel_off,  // block 12 switches it off; the system BIOS can overrule that (INT 15h 5F51h)
    post_mode,  // block 254 names a start-up mode that is larger than the panel
  };
  Kind kind = Kind::no_panel;
  std::string cause;                // "block 12 sets the active panel to none"
  std::optional<Edit> remedy = {};  // of one byte
};

// For a VBT that lies in a video BIOS, and a slot of that resolution.
std::vector<BootObstacle> find_boot_obstacles(ByteView file, const ParsedVbt& vbt, Resolution resolution);

// Both concern those that have a remedy: one warns of them, and the other adds the edits that remove them.
void warn_of_boot_obstacles(const Image& image, const ParsedVbt& vbt, Resolution resolution, Findings& findings);
void plan_panel_on(const Image& image, const ParsedVbt& vbt, Resolution resolution, Plan& plan);

// The letter of the DisplayPort that the built-in panel's child device names; 'A' where it names none.
char edp_port_of(ByteView file, const Vbt& vbt);

}  // namespace dtdgen
