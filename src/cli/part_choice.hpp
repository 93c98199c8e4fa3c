// Which parts of a firmware a command works on: those of --part, or else the copies of the panel table.
#pragma once

#include "cli/command.hpp"
#include "cli/firmware.hpp"

namespace dtdgen {

Option part_option(std::string help = "Which video ROM or VBT of a flash image, as 'inspect' numbers them");

// In the order of their numbers; empty without --part. With `takes_list`, its value may be several, such as 0,2.
VideoParts named_parts(const Firmware& firmware, const Arguments& arguments, bool takes_list = false);

VideoParts all_parts(const Firmware& firmware);
VideoParts parts_with_tables(const Firmware& firmware);
[[noreturn]] void refuse_without_table(const Firmware& firmware);

// Lists them and refuses, if they are for different chips or boards.
void require_copies(const Firmware& firmware, const VideoParts& parts, std::string_view advice);

// The parts whose panel tables a command that reads is to look at. Empty where it is to take the file as it lies: for
// one that is no flash image, for --at without --part, and for a table that is in neither a ROM nor a VBT.
VideoParts tables_to_read(const Firmware& firmware, const Arguments& arguments, Findings& findings);
// The same for the ROMs that might be run.
VideoParts roms_to_run(const Firmware& firmware, const Arguments& arguments, Findings& findings);

// The one of these that is taken, with a finding that names the others; or null if there is none.
const VideoPart* choose_part(const Firmware& firmware, const VideoParts& parts, Findings& findings);

}  // namespace dtdgen
