// What a system BIOS does for a video ROM: at power-on, and on resume from S3 (suspend to RAM).
#pragma once

#include "emulator/boot/rom.hpp"
#include "emulator/boot/vbe_client.hpp"

namespace dtdgen::emulator {

struct SimulationOptions;

// With the ROM at `address`, and nothing run yet.
Board power_on(const Rom& rom, const SimulationOptions& options, std::uint32_t address = kRomAddress);

// Calls the ROM's POST, and then that of the option ROM, if there is one. Returns the AX of the first.
std::uint16_t run_post(Board& board, const SimulationOptions& options);

// The chip loses its registers, memory keeps its contents, and POST runs again. The board must not have moved its ROM.
void resume_from_s3(Board& board, const Rom& rom, const SimulationOptions& options);

// What the panel shows now.
View view_of(const Board& board, const Timing& panel);

}  // namespace dtdgen::emulator
