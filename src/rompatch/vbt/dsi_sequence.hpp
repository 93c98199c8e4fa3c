// The panel's commands in a sequence of block 53, apart from what belongs to the board.
//
// The board's are the GPIO, I2C, SPI and PMIC elements, and the delays that time them: those between two of them, the
// one after the last, and those that open the sequence before the first. A packet that is no write is kept like them,
// because no panel file can state it.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "rompatch/vbt/dsi_block.hpp"
#include "timing/dsi_commands.hpp"

namespace dtdgen {

// All three lists. One that the entry lacks is empty.
DsiCommands commands_of(const MipiEntry& entry);

// The board's elements among those three lists: "3 GPIO elements in dsi.init". Empty where there are none.
std::string board_elements_text(const MipiEntry& entry);

// Puts `commands` in place of the panel's, and keeps the board's elements. False where some of those stood between two
// packets and have no such place now. They then go to the start, or in display_off to the end.
bool replace_commands(std::vector<MipiSequence>& sequences, DsiSequence which, std::span<const DsiCommand> commands);

}  // namespace dtdgen
