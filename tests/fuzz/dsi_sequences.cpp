// A VBT whose DSI commands are replaced. A patch may be refused, but must not fail its own reading back, lose an
// element of the board's or change on a second run. The input's size chooses the commands.
#include <cstdlib>

#include "rompatch/patch.hpp"
#include "rompatch/vbt/dsi_sequence.hpp"

namespace {

using namespace dtdgen;

DsiCommands commands_for(std::size_t size) {
  DsiCommands lists;
  for (const DsiSequenceRow& row : kDsiSequences) {
    std::vector<DsiCommand>& commands = lists[row.sequence].commands;
    for (; size % 4 != 0; size /= 4) {
      const DsiCommand packet = {.kind = DsiCommand::Kind::dcs, .payload = Bytes(1 + size % 5, 0x11)};
      commands.push_back(size % 4 == 1 ? DsiCommand{.delay_us = 1000} : packet);
    }
    size /= 4;
  }
  return lists;
}

std::string board_elements_in(const Image& image, int slot) {
  return board_elements_text(read_mipi_entry(image.bytes, image.vbts.front().header, slot));
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  constexpr int kSlot = 2;
  const PatchOptions options{.slot = kSlot, .fix_bdb_size = size % 7 == 0};
  Findings findings;
  Datasheet sheet = datasheet_of({68000, {800, 20, 20, 20}, {1280, 16, 4, 12}});
  sheet.interface = Interface::dsi;
  sheet.settings.commands = commands_for(size);
  const Panel panel = work_out(sheet, {}, findings).value();
  try {
    const Image image = scan_image({data, size}, "fuzz");
    const auto patch = make_patch(*choose_target(image, {}), panel, options, findings);
    if (!patch || image.vbts.size() != 1) return 0;
    const Image patched = scan_image(patch->result, "fuzz");
    if (board_elements_in(patched, kSlot) != board_elements_in(image, kSlot)) std::abort();
    const auto again = make_patch(*choose_target(patched, {}), panel, options, findings);
    if (again && again->result != patch->result) std::abort();
  } catch (const Failure& failure) {
    if (failure.finding.code == "read-back-mismatch") std::abort();
  }
  return 0;
}
