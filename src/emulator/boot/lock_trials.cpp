#include "emulator/boot/lock_trials.hpp"

#include <fmt/core.h>

#include <array>

#include "rompatch/resident/boot_logo.hpp"

namespace dtdgen::emulator {
namespace {

void set_modes_and_print(Board& board) {
  board.int10({0x0003});
  board.int10({0x0012});
  board.int10({kVbeSetMode, 0x0101});
  board.int10({0x0a58, 0x0007, 1});
  board.int10({0x0e58, 0x0007});
}

// Each would make the picture black, as the buffer at ES holds zeros.
void call_palette_functions(Board& board) {
  board.int10({.eax = 0x1010, .ebx = kFirstLogoEntry});
  board.int10({.eax = 0x1010, .ebx = kFirstLogoEntry + 1});
  board.int10({.eax = 0x1012, .ecx = 256});
  board.int10({.eax = 0x4f09, .ecx = 128, .edx = kFirstLogoEntry});
  board.int10({.eax = 0x4f08, .ebx = 0x0800});  // and this would make it dim
}

void move_display_start(Board& board) {
  board.int10({.eax = 0x4f07, .ecx = 8, .edx = 8});
  board.int10({.eax = 0x4f06, .ecx = 2048});
}

// As Linux's vgacon does. Entry 0 is black in every driver's palette.
void load_low_palette(Board& board) {
  write_port(board.machine, kDacIndexPort, 1, 0);
  for (std::uint32_t level = 0; level < 3 * kFirstLogoEntry; ++level)
    write_port(board.machine, kDacDataPort, 1, level < 3 ? 0 : level % 63 + 1);
}

// No real chip has confirmed the cut-off at A000h, and a driver that loads the VGA's registers undoes it.
void write_past_cut_off(Board& board) {
  constexpr std::uint16_t kMiscOutputPort = 0x3c2;
  constexpr std::uint32_t kMemoryEnableBit = 0x02;
  const std::uint8_t misc_output = board.machine.vga.misc_output;
  board.int10({0x4f05});
  write_port(board.machine, kMiscOutputPort, 1, misc_output | kMemoryEnableBit);
  write_video_block(board.machine, kVgaWindowStart, Bytes(VideoMemory::kBankSize, 1));
  write_port(board.machine, kMiscOutputPort, 1, misc_output);
}

// The lock's state lies in that cursor's place.
void set_cursor_of_page_6(Board& board) {
  board.int10({0x0200, 0x0600});
  board.int10({0x0003});
}

struct LockTrial {
  std::string_view name;
  std::string_view action;
  void (*play)(Board&);
};

constexpr auto kLockTrials = std::to_array<LockTrial>({
    {"mode-sets", "set modes 03h, 12h and 101h, and print", set_modes_and_print},
    {"low-palette", "load palette entries 0 to 63 by port", load_low_palette},
    {"memory-enable", "enable A000h by port, and fill it", write_past_cut_off},
    {"display-start", "AX=4F07h and 4F06h", move_display_start},
    {"palette-calls", "AX=1010h, 1012h, 4F09h and 4F08h", call_palette_functions},
    {"cursor", "AH=02h on page 6, then mode 03h", set_cursor_of_page_6},
});

}  // namespace

std::string unless_stopped(const Board& board, std::string fault) {
  if (!board.stop) return fault;
  const Halt& stop = *board.stop;
  return fmt::format("a call did not return: at {:04X}:{:04X} it met {}", stop.cs, stop.ip,
                     stop.fault.empty() ? "the end of its instructions" : stop.fault);
}

std::vector<Trial> try_lock(Board& board, const Timing& panel) {
  std::vector<Trial> trials;
  Picture before = view_of(board, panel).picture;
  for (const LockTrial& trial : kLockTrials) {
    board.machine.gpu.switches = 0;
    trial.play(board);
    Picture after = view_of(board, panel).picture;
    std::string fault;
    if (after != before) fault = "the picture changes";
    if (board.machine.gpu.switches != 0) fault = "the display is reprogrammed";
    trials.push_back({trial.name, trial.action, unless_stopped(board, fault)});
    if (board.stop) break;
    before = std::move(after);
  }
  return trials;
}

Trial try_resume(Board& board, const Rom& rom, const SimulationOptions& options, int mode) {
  board.int10({kLockCall, kLockBx});
  resume_from_s3(board, rom, options);
  std::string fault;
  if (!board.vbe(kVbeSetMode, static_cast<std::uint32_t>(mode))) {
    fault = fmt::format("mode {:#x} is refused afterwards", mode);
  } else if (!panel_state_of(board.machine).scanout) {
    fault = "the panel stays dark";
  }
  return {"resume", "a second POST, as on resume from S3", unless_stopped(board, fault)};
}

std::vector<std::string> faults_of(const std::vector<Trial>& trials) {
  std::vector<std::string> faults;
  for (const Trial& trial : trials) {
    if (!trial.fault.empty()) faults.push_back(fmt::format("in trial {}, {}", trial.name, trial.fault));
  }
  return faults;
}

}  // namespace dtdgen::emulator
