// The steps of `patch` for one panel table. A repack takes them for each copy.
#pragma once

#include <optional>
#include <string>

#include "cli/command.hpp"
#include "cli/session.hpp"
#include "emulator/pc/bios_answers.hpp"
#include "rompatch/patch.hpp"

namespace dtdgen {

// What the command line asks of a panel table.
struct PatchRequest {
  PanelRequest panel;
  TargetChoice choice;
  PatchOptions options;
  emulator::BiosAnswers answers;
  bool verifies = false;
};

PatchRequest patch_request(const Arguments& arguments);

// For a lone VBT beside a ROM: without what only a ROM's code can do.
PatchRequest request_without_code(Arguments arguments);

struct PatchedTable {
  TargetPtr target;
  Panel panel;
  Patch patch;
  std::string verdict;  // the report's part on the simulation, if there was one
};

// Empty after an error in the findings that leaves nothing to report.
std::optional<PatchedTable> patch_table(const Image& image, PatchRequest request, Datasheet sheet, Session& session);

}  // namespace dtdgen
