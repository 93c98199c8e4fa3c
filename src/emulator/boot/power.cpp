#include "emulator/boot/power.hpp"

#include <algorithm>

#include "emulator/boot/board_setup.hpp"

namespace dtdgen::emulator {
namespace {

std::uint16_t run_video_post(Board& board) {
  // PCI 3.0 gives the segment to run from in BX.
  const bool moves = board.machine.rom_start_up != kRomAddress;
  const CallRegisters answer =
      board.call(Entry::post, {.eax = kGraphicsFunction, .ebx = moves ? kRomAddress >> 4U : 0});
  if (!board.stop) end_post(board.machine);
  return static_cast<std::uint16_t>(answer.eax);
}

void run_option_rom(Board& board, ByteView rom) {
  Machine& machine = board.machine;
  if (board.stop) return;
  const auto address = add_option_rom(machine, rom);
  if (!address) {
    board.stop = Halt{"a video ROM that leaves no room for the option ROM"};
    return;
  }
  aim_far_call(machine, *address << 12U | 3U);
  machine.roms_are_writable = true;
  board.call(Entry::far_call, {});
  machine.roms_are_writable = false;
}

}  // namespace

Board power_on(const Rom& rom, const SimulationOptions& options, std::uint32_t address) {
  Board board{make_machine(rom.device, rom.bytes, address), make_cpu(options.budget)};
  set_up_board(board.machine, rom, options);
  install_system_bios(board.machine);
  return board;
}

std::uint16_t run_post(Board& board, const SimulationOptions& options) {
  const std::uint16_t ax = run_video_post(board);
  if (options.option_rom) run_option_rom(board, options.option_rom->bytes);
  return ax;
}

void resume_from_s3(Board& board, const Rom& rom, const SimulationOptions& options) {
  const Bytes memory = board.machine.memory;
  const ByteView roms = ByteView(memory).first(board.machine.rom_end.value());
  const auto wake = [&](ByteView loaded_again) {
    board.machine = make_machine(rom.device, {});
    set_up_board(board.machine, rom, options);
    board.machine.memory = memory;
    std::ranges::copy(loaded_again, board.machine.memory.begin() + kRomAddress);
    add_fixed_boot_entry(board.machine);
    board.stop.reset();
    run_video_post(board);
  };
  // The added code keeps the ROM whole, so its POST can run again where it lies. A system BIOS has to load the ROM
  // again if the stock POST has given up its code, or like Bay Trail's cannot run twice.
  if (rom.resident) wake({});
  if (!rom.resident || (board.stop && board.stop->ip < rom.resident->offset)) wake(rom.bytes);
  if (options.option_rom) run_option_rom(board, roms.last(options.option_rom->bytes.size()));
}

View view_of(const Board& board, const Timing& panel) {
  const Machine& machine = board.machine;
  return render_view(machine.gpu, machine.vga, machine.video_memory, panel_state_of(machine), panel);
}

}  // namespace dtdgen::emulator
