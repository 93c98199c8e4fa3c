#include "emulator/boot/resident_probe.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "emulator/boot/logo_boot.hpp"
#include "emulator/boot/picture_check.hpp"

namespace dtdgen::emulator {
namespace {

constexpr std::uint32_t kLinearFlag = 0x4000;
constexpr std::uint32_t kKeepMemoryFlag = 0x8000;

struct Probe {
  Board& board;
  const ResidentCode& code;
  const Timing& panel;
  Picture picture = test_picture({code.width, code.height});
  ProbeResult result = {};
};

struct Use {
  std::size_t depth;
  Access access;
  std::uint32_t flags;
};

constexpr std::array<Use, 3> kUses = {
    {{0, Access::banks, kKeepMemoryFlag}, {1, Access::window_function, 0}, {2, Access::linear, kLinearFlag}}};

// Returns AX. Every other register must come back as it went in.
std::uint32_t call_keeping_registers(Probe& it, std::uint32_t ax, std::uint32_t bx, std::uint32_t cx = 0x3333) {
  const CallRegisters before = {0xa1a10000 | ax,   0xb1b10000 | bx, 0xc1c10000 | cx, 0xd1d14444, 0x5555, 0,
                                kVbeBufferSegment, false,           0x6666,          0x0777};
  CallRegisters after = it.board.int10(before);
  const std::uint32_t answer = after.eax & 0xffffU;
  after.eax = after.eax - answer + ax;
  if (after != before) it.result.faults.push_back(fmt::format("AX={:04X}h changes its caller's registers", ax));
  return answer;
}

bool reports_mode(Probe& it, std::uint32_t bx) {
  return (it.board.int10({kVbeCurrentMode}).ebx & 0xffffU) == bx;
}

// Returns what went wrong, if anything did.
std::string try_mode(Probe& it, Use use) {
  Board& board = it.board;
  const auto number = static_cast<std::uint32_t>(it.code.modes.at(use.depth));
  const auto mode = call_keeping_registers(it, kVbeModeInfo, 0x2222, number) == kVbeDone ? read_mode_info(board.machine)
                                                                                         : std::nullopt;
  if (!mode || mode->size != it.picture.size ||
      static_cast<int>(mode->bits_per_pixel) != kResidentDepths.at(use.depth)) {
    return "4F01h does not describe it";
  }
  board.machine.video_memory.forget();
  if (call_keeping_registers(it, kVbeSetMode, number | use.flags) != kVbeDone) return "4F02h refuses it";
  if (!reports_mode(it, number | use.flags)) return "4F03h does not name it";
  const bool keeps = (use.flags & kKeepMemoryFlag) != 0;
  const std::uint32_t last = static_cast<std::uint32_t>(mode->size.height - 1) * mode->pitch +
                             static_cast<std::uint32_t>(mode->size.width) * mode->bits_per_pixel / 8 - 1;
  for (const std::uint32_t offset : {0U, last}) {
    if (read_picture_byte(board, *mode, use.access, offset) == (keeps ? VideoMemory::kUnwritten : 0)) continue;
    return keeps ? "its memory is not kept" : "its memory is not cleared";
  }
  if (keeps && it.code.is_small()) return {};
  const Picture drawn = draw_picture(board, *mode, use.access, it.picture);
  const View view = view_of(board, it.panel);
  if (!view.is_rendered()) return std::string(view.not_rendered_because);
  return picture_difference(view.picture, drawn, centred_corner(drawn.size, view.picture.size));
}

void probe_use(Probe& it, Use use, const std::vector<int>& listed) {
  const int number = it.code.modes.at(use.depth);
  const bool has_oem_mode =
      it.board.vbe(kVbeModeInfo, 0, static_cast<std::uint32_t>(it.code.oem_modes.at(use.depth))) &&
      read_mode_info(it.board.machine);
  if (!has_oem_mode && use.depth > 0) {
    it.result.limits.push_back(
        fmt::format("mode {:#x} is not offered, as the ROM has no OEM mode of that depth", number));
    return;
  }
  if (std::ranges::count(listed, number) != 1) {
    (it.code.is_small() ? it.result.limits : it.result.faults)
        .push_back(fmt::format("4F00h does not list mode {:#x}", number));
  }
  std::string fault = try_mode(it, use);
  // The code is not to blame where the OEM mode fails too. A shallower one may still show that it works.
  while (!fault.empty() && use.access == Access::linear &&
         !it.board.vbe(kVbeSetMode, static_cast<std::uint32_t>(it.code.oem_modes.at(use.depth)) | use.flags)) {
    it.result.limits.push_back(fmt::format(
        "mode {:#x} has no linear framebuffer, as the ROM refuses one for its OEM mode", it.code.modes.at(use.depth)));
    fault = try_mode(it, {use.depth, Access::banks, 0});
    if (!fault.empty() || use.depth == 0) break;
    --use.depth;
    fault = try_mode(it, use);
  }
  if (!fault.empty()) {
    it.result.faults.push_back(
        fmt::format("with BX={:04X}h, {}", static_cast<std::uint32_t>(it.code.modes.at(use.depth)) | use.flags, fault));
  }
}

// The mode underneath must be the stock ROM's again as soon as a caller sets it.
void probe_oem_mode(Probe& it) {
  Board& board = it.board;
  const std::uint32_t bx = static_cast<std::uint32_t>(it.code.oem_modes[0]);
  const bool is_set = board.vbe(kVbeSetMode, bx) && reports_mode(it, bx) && board.vbe(0x4f05);
  if (!is_set || window_offset(board.machine.vga, kVgaWindowStart) != 0U) {
    it.result.faults.push_back(fmt::format("mode {:#x} does not work as it did", bx));
  }
}

// Draws in the mode of 8 bits, and locks it.
void probe_lock(Probe& it) {
  Board& board = it.board;
  const auto number = static_cast<std::uint32_t>(it.code.modes[0]);
  const auto mode = board.vbe(kVbeModeInfo, 0, number) ? read_mode_info(board.machine) : std::nullopt;
  if (!mode || !board.vbe(kVbeSetMode, number)) return;  // which is a fault already
  // GRUB flips pages if it may set the display start, and the other page then shows in the borders.
  std::vector<Trial> trials = {{"page-flip", "AX=4F07h to 0, 0, before the lock"}};
  if (board.vbe(0x4f07)) trials.back().fault = "the call is not refused";
  draw_picture(board, *mode, Access::banks, it.picture);
  call_keeping_registers(it, kLockCall, kLockBx);
  std::ranges::move(try_lock(board, it.panel), std::back_inserter(trials));
  it.result.lock_trials = std::move(trials);
}

}  // namespace

ProbeResult probe_resident_code(Board& board, const Rom& rom, const SimulationOptions& options, const Timing& panel) {
  Probe it{board, rom.resident.value(), panel};
  if (byte_sum(video_rom_of(board.machine)) != 0)
    it.result.faults.emplace_back("the ROM's checksum is wrong after POST");
  const std::vector<int> listed = ask_mode_list(board);
  for (const Use& use : kUses) probe_use(it, use, listed);
  probe_oem_mode(it);
  if (board.stop) return {{unless_stopped(board, {})}};
  probe_lock(it);
  // The boot with the logo has a resume of its own.
  if (!board.stop && logo_drawn_by(rom, options) == nullptr)
    it.result.lock_trials.push_back(try_resume(board, rom, options, it.code.oem_modes[0]));
  return it.result;
}

}  // namespace dtdgen::emulator
