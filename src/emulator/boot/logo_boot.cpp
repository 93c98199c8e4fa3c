#include "emulator/boot/logo_boot.hpp"

#include <utility>

#include "emulator/boot/simulate.hpp"

namespace dtdgen::emulator {
namespace {

// A palette entry that nobody has loaded is grey, so that memory which nobody cleared shows.
constexpr std::uint8_t kUnsetLevel = 0x20;

std::optional<Picture> picture_of(const PackedLogo& packed) {
  const auto logo = unpack_logo(packed);
  if (!logo) return std::nullopt;
  std::vector<std::uint32_t> colours;
  for (const auto& [red, green, blue] : logo->palette)
    colours.push_back(widened(red, 6) << 16U | widened(green, 6) << 8U | widened(blue, 6));
  Picture picture{{logo->width, logo->height}, {}};
  picture.pixels.reserve(logo->pixels.size());
  for (const std::uint8_t index : logo->pixels) picture.pixels.push_back(colours[index]);
  return picture;
}

bool shows_plane(const Board& board, Plane plane) {
  const auto scanout = panel_state_of(board.machine).scanout;
  return scanout && scanout->plane == plane;
}

// Returns what went wrong on the way to the system BIOS's own handler, if anything did.
std::string pass_through_hook(Board& board, Entry entry) {
  const CallRegisters before = {0xa1a11111, 0xb1b12222, 0xc1c13333, 0xd1d14444, 0x5555,
                                0x6666,     0x0777,     false,      0x8888,     0x0999};
  CallRegisters after = board.call(entry, before);
  after.carry = before.carry;
  if (board.stop) return unless_stopped(board, {}) + ", so the machine does not boot";
  return after != before ? "the system BIOS's registers are changed" : "";
}

std::string boot_with_key(Board& board, HeldKey key) {
  Machine& machine = board.machine;
  hold_key(machine, key);
  machine.gpu.switches = 0;
  machine.framebuffer_bytes = 0;
  const std::string fault = pass_through_hook(board, Entry::boot);
  hold_key(machine, HeldKey::none);
  const bool is_skipped = machine.gpu.switches == 0 && machine.framebuffer_bytes == 0;
  return fault.empty() && !is_skipped ? "the logo is drawn all the same" : fault;
}

std::string fail_to_boot(Board& board) {
  const std::string fault = pass_through_hook(board, Entry::failed_boot);
  return fault.empty() && !shows_plane(board, Plane::vga) ? "the panel does not go back to text mode" : fault;
}

// As under SeaBIOS, which does not start the option ROM again. So nothing releases that ROM's lock.
Trial try_resume_of_video_rom(Board& board, const Rom& rom, SimulationOptions options, int mode) {
  options.option_rom.reset();
  return {"resume-video", "a second POST without the option ROM", try_resume(board, rom, options, mode).fault};
}

int current_vbe_mode(Board& board) {
  constexpr std::uint32_t kModeNumberBits = 0x1ff;
  return static_cast<int>(board.int10({kVbeCurrentMode}).ebx & kModeNumberBits);
}

}  // namespace

const StoredLogo* logo_drawn_by(const Rom& rom, const SimulationOptions& options) {
  if (options.option_rom) return &options.option_rom->logo;
  return rom.resident && rom.resident->logo ? &*rom.resident->logo : nullptr;
}

LogoBoot play_logo_boot(Machine after_post, const Rom& rom, const SimulationOptions& options, const Timing& panel) {
  LogoBoot boot{*logo_drawn_by(rom, options), options.option_rom.has_value()};
  boot.expected = picture_of(boot.logo.packed);
  Board board{std::move(after_post), make_cpu(options.budget)};
  board.machine.log.keep_writes = false;
  const auto play = [&](std::string_view name, std::string_view action, const auto& step) {
    if (!board.stop) boot.boot_trials.push_back({name, action, step()});
  };
  board.machine.vga.palette.fill(kUnsetLevel);
  board.int10({0x0003});
  play("shift-held", "INT 19h with Shift held", [&] { return boot_with_key(board, HeldKey::shift); });
  play("key-held", "INT 19h with another key held", [&] { return boot_with_key(board, HeldKey::escape); });
  play("boot", "INT 19h", [&] { return pass_through_hook(board, Entry::boot); });
  boot.view = view_of(board, panel);
  boot.locked_view = boot.view;
  boot.is_drawn = shows_plane(board, Plane::graphics);
  boot.has_stopped = board.stop.has_value();
  if (boot.has_stopped || !boot.is_drawn) return boot;

  const int mode = current_vbe_mode(board);
  boot.lock_trials = try_lock(board, panel);
  boot.locked_view = view_of(board, panel);
  play("failed-boot", "INT 18h", [&] { return fail_to_boot(board); });
  if (!board.stop) boot.lock_trials.push_back(try_resume(board, rom, options, mode));
  play("boot-after-resume", "INT 19h after the second POST", [&] { return boot_with_key(board, HeldKey::shift); });
  if (options.option_rom && !board.stop) boot.lock_trials.push_back(try_resume_of_video_rom(board, rom, options, mode));
  return boot;
}

}  // namespace dtdgen::emulator
