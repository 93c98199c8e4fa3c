// A system BIOS's side of VBE 3.0: asking about modes, and drawing in one.
#pragma once

#include <optional>
#include <vector>

#include "emulator/display/view.hpp"
#include "emulator/pc/cpu.hpp"

namespace dtdgen::emulator {

constexpr std::uint16_t kVbeDone = 0x004f;  // AX after a VBE function that succeeded
constexpr std::uint16_t kVbeInfo = 0x4f00;
constexpr std::uint16_t kVbeModeInfo = 0x4f01;
constexpr std::uint16_t kVbeSetMode = 0x4f02;
constexpr std::uint16_t kVbeCurrentMode = 0x4f03;
constexpr std::uint16_t kVbeBufferSegment = 0x2000;  // ES:0 is where the first two answer

constexpr std::uint16_t kDacIndexPort = 0x3c8;
constexpr std::uint16_t kDacDataPort = 0x3c9;

// A machine with its processor. Once the ROM has failed to return, no further call is made.
struct Board {
  Machine machine;
  Cpu cpu;
  std::optional<Halt> stop = {};

  // Returns the registers as the ROM left them.
  CallRegisters call(Entry entry, CallRegisters registers);
  // With a cleared buffer at kVbeBufferSegment.
  CallRegisters int10(CallRegisters registers);
  bool vbe(std::uint32_t ax, std::uint32_t bx = 0, std::uint32_t cx = 0, std::uint32_t dx = 0);
};

struct ModeInfo {
  Size size;
  unsigned bits_per_pixel = 0;
  std::uint32_t pitch = 0;
  std::uint32_t window_step = 0;  // in bytes
  std::uint32_t window_function = 0;
  std::uint32_t linear_address = 0;  // 0 where there is no linear framebuffer
};

// What function 01h has just answered; empty if it calls the mode unsupported.
std::optional<ModeInfo> read_mode_info(Machine& machine);

// The modes that function 00h lists.
std::vector<int> ask_mode_list(Board& board);

enum class Access { banks, window_function, linear };

// Reads a byte of the picture back.
std::uint8_t read_picture_byte(Board& board, const ModeInfo& mode, Access access, std::uint32_t offset);

// Draws a picture of the mode's size, which at 8 bits has at most 256 colours. The first 192 beside black stay out of
// the palette's low entries, as in the BMP of `splash`. Returns it with the colours that the mode can hold.
Picture draw_picture(Board& board, const ModeInfo& mode, Access access, Picture picture);

// One in which a move by a single pixel shows, and with no black in it.
Picture test_picture(Size size);

}  // namespace dtdgen::emulator
