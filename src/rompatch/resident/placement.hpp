// Putting the resident code into a stock ROM's free tail, and taking it out again.
#pragma once

#include "rompatch/plan.hpp"
#include "rompatch/resident/boot_logo.hpp"
#include "rompatch/target.hpp"

namespace dtdgen {

// The way out where there is no room.
constexpr std::string_view kOptionRomAdvice =
    "patch with --add-mode instead, and put the logo into a ROM of its own with 'dtdgen splash --option-rom'";

// Gives a datasheet a centre-pan mode if it names none. The code keeps the native timing, so a clock for it goes.
void ask_for_portrait_boot(Datasheet& sheet);

// The options for the target's own plan: under the code lie the native timing and its OEM mode, on a panel that is on.
// Refuses a table that lies in no ROM.
PatchOptions options_under_resident_code(const Target& target, PatchOptions options);

// The bytes that a packed logo may take. Refuses a target that can take no logo.
std::size_t require_room_for_logo(const Target& target);

// Adds the code to that plan, in the place of any that is there. `logo` may be null; else it fits the room and the
// panel. Refuses a ROM with other entry points or too little room.
void plan_resident_code(const Target& target, const Panel& panel, const PackedLogo* logo, Plan& plan,
                        Findings& findings);

// For a patch without --portrait-boot: takes out code that was laid out for another panel.
void drop_stale_resident_code(const Target& target, const Panel& panel, Plan& plan, Findings& findings);

}  // namespace dtdgen
