// What the flash image around a panel table means for a patch.
#pragma once

#include <string_view>

#include "firmware/patch_table.hpp"

namespace dtdgen {

// Of the parts that the board may use in place of those that were patched.
void warn_of_copies_left(const Firmware& firmware, const VideoParts& patched, std::string_view help,
                         Findings& findings);

// Of the patched parts that have another number in `repacked`, the new image, because their files have moved.
void warn_of_new_numbers(const Firmware& repacked, const PatchedTable& table, Findings& findings);

// For a part that is written without a repack, which would have refused it.
void warn_of_guard(const Firmware& firmware, const VideoPart& part, Findings& findings);

// Of the settings that coreboot programs by itself, whatever the VBT says.
void warn_of_coreboot(const Firmware& firmware, const PatchedTable& table, Findings& findings);

// Several copies of a table give the same finding. This keeps it once, as one about the whole file.
void merge_repeated_findings(const Firmware& firmware, Findings& findings);

}  // namespace dtdgen
