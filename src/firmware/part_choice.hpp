// Which parts of a firmware a job works on: those that the user named, or else the copies of the panel table.
#pragma once

#include <functional>

#include "firmware/firmware.hpp"
#include "rompatch/target.hpp"

namespace dtdgen {

// Where in a file the user points. All of it may be left open.
struct PlaceChoice {
  std::vector<std::size_t> parts = {};  // --part
  TargetChoice table = {};              // --at and --layout; with a part, the offset counts from its start
};

VideoParts all_parts(const Firmware& firmware);
VideoParts parts_where(VideoParts parts, const std::function<bool(const VideoPart&)>& test);
VideoParts parts_with_tables(const Firmware& firmware);
// In the order of their numbers. Refuses a number that is not there.
VideoParts named_parts(const Firmware& firmware, const PlaceChoice& choice);
// The parts in groups of the same bytes.
std::vector<VideoParts> group_identical(const VideoParts& parts);

[[noreturn]] void refuse_without_table(const Firmware& firmware);

// Why these cannot all be copies of one board's panel table, if they cannot.
std::optional<std::string> why_not_copies(const VideoParts& parts);
// Lists them and refuses, if there is such a reason.
void require_copies(const Firmware& firmware, const VideoParts& parts, std::string_view advice);

// The parts whose panel tables a job that only reads is to look at. Empty where it is to take the file as it lies: for
// one that is no flash image, for --at without --part, and for a table that is in neither a ROM nor a VBT.
VideoParts tables_to_read(const Firmware& firmware, const PlaceChoice& choice, Findings& findings);
// The same for the ROMs that might be run.
VideoParts roms_to_run(const Firmware& firmware, const PlaceChoice& choice, Findings& findings);

// The one of these that is taken, with a finding that names the others; or null if there is none.
const VideoPart* choose_part(const Firmware& firmware, const VideoParts& parts, Findings& findings);

}  // namespace dtdgen
