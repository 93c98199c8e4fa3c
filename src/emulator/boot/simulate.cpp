#include "emulator/boot/simulate.hpp"

#include <fmt/core.h>

#include <array>
#include <utility>

#include "emulator/boot/board_setup.hpp"
#include "emulator/pc/machine.hpp"
#include "emulator/pc/system_bios.hpp"

namespace dtdgen::emulator {
namespace {

enum class Kind { post, call, draw, fill };

// Stands in the table for the number of the splash screen's mode.
constexpr std::uint16_t kSplashMode = 0xffff;

struct Plan {
  StepId id;
  std::string_view name;
  Kind kind;
  std::uint16_t ax = 0;  // for a fill, the byte to write
  std::optional<std::uint16_t> bx = {};
  std::optional<std::uint16_t> cx = {};
};

constexpr auto kBoot = std::to_array<Plan>({
    {StepId::post, "post", Kind::post},
    {StepId::text_mode, "text-mode", Kind::call, 0x0003},
    {StepId::vbe_info, "vbe-info", Kind::call, kVbeInfo},
    {StepId::mode_info, "mode-info", Kind::call, kVbeModeInfo, {}, kSplashMode},
    {StepId::set_mode, "set-mode", Kind::call, kVbeSetMode, kSplashMode},
    {StepId::draw, "draw", Kind::draw, 0x0f},
    {StepId::lock, "lock", Kind::call, kLockCall, kLockBx},
    {StepId::xp_text_mode, "xp-text-mode", Kind::call, 0x0003},
    {StepId::xp_logo_mode, "xp-logo-mode", Kind::call, 0x0012},
    {StepId::xp_character, "xp-character", Kind::call, 0x0a58, 0x0007, 1},
    {StepId::xp_clear, "xp-clear", Kind::fill, 0x00},
    {StepId::locked_mode_info, "mode-info-again", Kind::call, kVbeModeInfo, {}, kSplashMode},
    {StepId::unlock, "unlock", Kind::call, kLockCall, kUnlockBx},
    {StepId::last_mode, "last-mode", Kind::call, 0x0003},
});

constexpr std::uint32_t kFillBytes = 4096;  // the first few lines of any mode

// One boot: the board, and what the system BIOS has learnt on it.
struct Run {
  Board board;
  const SimulationOptions& options;
  std::optional<ModeInfo> mode = {};  // the splash screen's, unless the ROM refused it
  std::optional<Picture> drawn = {};
  std::optional<Machine> after_post = {};  // for the boot with a logo, since POST can take half of a run
};

void call_post(Run& run, Step& step) {
  step.action = "call C000:0003";
  const std::uint16_t ax = run_post(run.board, run.options);
  if (!run.board.stop) step.ax = ax;
}

void call_int10(Run& run, const Plan& plan, Step& step) {
  const auto value_of = [&](std::optional<std::uint16_t> planned) -> std::uint32_t {
    return planned == kSplashMode ? static_cast<std::uint32_t>(run.options.mode.number) : planned.value_or(0);
  };
  const CallRegisters registers{.eax = plan.ax, .ebx = value_of(plan.bx), .ecx = value_of(plan.cx)};
  step.action = fmt::format("INT 10h AX={:04X}h", registers.eax);
  if (plan.bx) step.action += fmt::format(" BX={:04X}h", registers.ebx);
  if (plan.cx) step.action += fmt::format(" CX={:04X}h", registers.ecx);
  const CallRegisters answer = run.board.int10(registers);
  if (run.board.stop) return;
  step.ax = static_cast<std::uint16_t>(answer.eax);
  if (plan.ax == kVbeModeInfo) {
    run.mode = step.ax == kVbeDone ? read_mode_info(run.board.machine) : std::nullopt;
    if (run.mode) step.vbe_size = run.mode->size;
  }
  if (plan.ax == kVbeSetMode && step.ax != kVbeDone) run.mode.reset();
}

void perform(Run& run, const Plan& plan, Step& step) {
  if (plan.kind == Kind::post) return call_post(run, step);
  if (plan.kind == Kind::call) return call_int10(run, plan, step);
  const Size size = {run.options.mode.width, run.options.mode.height};
  if (plan.kind == Kind::draw && run.mode && run.mode->size == size && is_renderable(size)) {
    step.action = "draw the picture at A000h";
    run.drawn = draw_picture(run.board, *run.mode, Access::banks,
                             run.options.splash ? *run.options.splash : test_picture(size));
    return;
  }
  step.action = fmt::format("write {} bytes at A000h", kFillBytes);
  for (std::uint32_t i = 0; i < kFillBytes; ++i) write_memory(run.board.machine, kVgaWindowStart + i, 1, plan.ax);
}

// Empty where neither the options nor a lit panel tell.
std::optional<Timing> panel_timing(const Simulation& simulation) {
  const auto& scanout = simulation.step(StepId::text_mode).panel.scanout;
  if (simulation.options.panel || !scanout) return simulation.options.panel;
  const auto axis = [](const AxisRegisters& registers) {
    return axis_of(registers.blank_start + 1, registers, Polarity::negative);
  };
  const Signal& signal = scanout->signal;
  return Timing{signal.pixel_clock_khz, axis(signal.registers.horizontal), axis(signal.registers.vertical)};
}

// On a board that is locked.
bool draws_the_same_logo(Board& board, const Simulation& in_place) {
  board.int10({kLockCall, kUnlockBx});
  board.call(Entry::boot, {});
  return !board.stop && view_of(board, panel_timing(in_place).value()).picture == in_place.logo_boot->view.picture;
}

// Starts the ROM elsewhere and has it move, then holds the calls that cost little against those of `in_place`.
std::string try_moving(const Rom& rom, const Simulation& in_place) {
  Run run{power_on(rom, in_place.options, kRomStagingAddress), in_place.options};
  for (const StepId id : {StepId::post, StepId::text_mode, StepId::mode_info, StepId::lock}) {
    Step step;
    perform(run, kBoot.at(static_cast<std::size_t>(id)), step);
    const Step& expected = in_place.step(id);
    if (const auto& stop = run.board.stop) {
      return fmt::format("step {} meets {} at {:04X}:{:04X}", expected.name,
                         stop->fault.empty() ? "the end of its instructions" : stop->fault, stop->cs, stop->ip);
    }
    const bool is_lit = panel_state_of(run.board.machine).scanout.has_value();
    if (id != StepId::post && (step.ax != expected.ax || step.vbe_size != expected.vbe_size ||
                               (id == StepId::text_mode && is_lit != expected.panel.scanout.has_value()))) {
      return fmt::format("step {} has another result", expected.name);
    }
  }
  const bool has_logo = in_place.logo_boot && in_place.logo_boot->is_drawn && !in_place.logo_boot->has_stopped;
  if (has_logo && !draws_the_same_logo(run.board, in_place)) return "it does not draw the same logo";
  return {};
}

View view_after(const Step& step, const Machine& machine, const Simulation& simulation) {
  const auto timing = panel_timing(simulation);
  if (!timing) return {{}, "the panel's size is not known"};
  return render_view(machine.gpu, machine.vga, machine.video_memory, step.panel, *timing);
}

// What dtdgen's own code gets beside the steps.
void try_added_code(Run& run, const Rom& rom, Simulation& simulation) {
  const auto timing = panel_timing(simulation);
  if (!timing) return;
  const SimulationOptions& options = simulation.options;
  run.board.machine.log.keep_writes = false;
  if (rom.resident && simulation.step(StepId::set_mode).panel.scanout)
    simulation.probe = probe_resident_code(run.board, rom, options, *timing);
  if (run.after_post) simulation.logo_boot = play_logo_boot(std::move(*run.after_post), rom, options, *timing);
}

bool is_set(const std::optional<RomFlag>& flag, const Machine& machine) {
  return flag && (machine.memory.at(kRomAddress + flag->offset) & flag->mask) != 0;
}

}  // namespace

bool lights_panel(const Rom& rom, const SimulationOptions& options) {
  Run run{power_on(rom, options), options};
  for (const StepId id : {StepId::post, StepId::text_mode}) {
    Step step;
    perform(run, kBoot.at(static_cast<std::size_t>(id)), step);
  }
  return !run.board.stop && panel_state_of(run.board.machine).scanout.has_value();
}

Simulation simulate(const Rom& rom, const SimulationOptions& options) {
  Run run{power_on(rom, options), options};
  Machine& machine = run.board.machine;
  const Cpu& cpu = run.board.cpu;
  machine.log.keep_writes = options.trace;
  Simulation result{rom.file, rom.offset, rom.device, options};
  const bool edid_in_file = is_set(rom.edid_flag, machine);
  PanelState before = panel_state_of(machine);
  for (const Plan& plan : kBoot) {
    Step& step = result.steps.emplace_back(Step{plan.id, plan.name});
    const std::uint64_t executed = cpu.executed;
    perform(run, plan, step);
    result.stop = run.board.stop;

    step.panel = panel_state_of(machine, has_spread_at_100_mhz(rom, machine));
    if (step.panel.scanout) step.sent = read_sent_settings(machine.gpu, *step.panel.scanout);
    step.hook_calls = std::exchange(machine.hook_calls, {});
    step.display_changed = std::exchange(machine.gpu.switches, 0) != 0 || step.panel != before;
    step.framebuffer_bytes = std::exchange(machine.framebuffer_bytes, 0);
    step.instructions = cpu.executed - executed;
    step.writes = std::exchange(machine.log.writes, {});
    step.dropped_writes = std::exchange(machine.log.dropped_writes, 0);
    before = step.panel;
    if (result.stop) break;
    if (plan.id == StepId::post && logo_drawn_by(rom, options) != nullptr) run.after_post = machine;
    if (plan.id == StepId::draw) result.splash_view = view_after(step, machine, result);
    if (plan.id == StepId::locked_mode_info) result.locked_view = view_after(step, machine, result);
  }
  if (machine.rom_end) result.rom_length = static_cast<std::uint32_t>(video_rom_of(machine).size());
  result.takes_added_mode = rom.takes_added_mode;
  result.takes_portrait_boot = rom.takes_portrait_boot;
  result.drawn = std::move(run.drawn);
  result.resident = rom.resident;
  if (is_set(rom.edid_flag, machine)) {
    result.edid = edid_in_file ? EdidPreference::in_file : EdidPreference::set_by_post;
  }
  result.dark_cause = find_dark_cause(rom, result);
  if (result.stop || result.dark_cause) return result;
  try_added_code(run, rom, result);
  if (rom.can_move) result.move_fault = try_moving(rom, result);
  return result;
}

}  // namespace dtdgen::emulator
