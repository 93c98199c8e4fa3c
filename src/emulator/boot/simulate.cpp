#include "emulator/boot/simulate.hpp"

#include <fmt/core.h>

#include <array>
#include <utility>

#include "emulator/pc/machine.hpp"
#include "emulator/pc/system_bios.hpp"

namespace dtdgen::emulator {
namespace {

enum class Kind { post, call, fill };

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

constexpr std::uint16_t kVbeInfo = 0x4f00;
constexpr std::uint16_t kVbeModeInfo = 0x4f01;

constexpr auto kBoot = std::to_array<Plan>({
    {StepId::post, "post", Kind::post, kGraphicsFunction},
    {StepId::text_mode, "text-mode", Kind::call, 0x0003},
    {StepId::vbe_info, "vbe-info", Kind::call, kVbeInfo},
    {StepId::mode_info, "mode-info", Kind::call, kVbeModeInfo, {}, kSplashMode},
    {StepId::set_mode, "set-mode", Kind::call, 0x4f02, kSplashMode},
    {StepId::draw, "draw", Kind::fill, 0x0f},
    {StepId::lock, "lock", Kind::call, 0x5f70, 0x0100},
    {StepId::xp_text_mode, "xp-text-mode", Kind::call, 0x0003},
    {StepId::xp_logo_mode, "xp-logo-mode", Kind::call, 0x0012},
    {StepId::xp_character, "xp-character", Kind::call, 0x0a58, 0x0007, 1},
    {StepId::xp_clear, "xp-clear", Kind::fill, 0x00},
    {StepId::locked_mode_info, "mode-info-again", Kind::call, kVbeModeInfo, {}, kSplashMode},
    {StepId::unlock, "unlock", Kind::call, 0x5f70, 0x0000},
    {StepId::last_mode, "last-mode", Kind::call, 0x0003},
});

constexpr std::uint32_t kFillBytes = 4096;  // the first few lines of any mode

// VBE answers into a buffer of the caller's (VBE 3.0, functions 00h and 01h).
constexpr std::uint16_t kBufferSegment = 0x2000;
constexpr std::uint32_t kBuffer = kBufferSegment * 16;
constexpr std::uint32_t kBufferSize = 512;
constexpr std::uint32_t kModeSupported = 1;  // in the attributes, at offset 0
constexpr std::uint32_t kModeWidthOffset = 0x12;
constexpr std::uint32_t kModeHeightOffset = 0x14;

void fill(Machine& machine, std::uint32_t start, std::uint32_t size, std::uint32_t byte) {
  for (std::uint32_t i = 0; i < size; ++i) write_memory(machine, start + i, 1, byte);
}

std::optional<Size> read_mode_size(Machine& machine) {
  if ((read_memory(machine, kBuffer, 2) & kModeSupported) == 0) return std::nullopt;
  return Size{static_cast<int>(read_memory(machine, kBuffer + kModeWidthOffset, 2)),
              static_cast<int>(read_memory(machine, kBuffer + kModeHeightOffset, 2))};
}

std::optional<Halt> call_int10(Cpu& cpu, Machine& machine, const Plan& plan, const VesaMode& mode, Step& step) {
  const auto value_of = [&](std::optional<std::uint16_t> planned) -> std::uint32_t {
    return planned == kSplashMode ? static_cast<std::uint32_t>(mode.number) : planned.value_or(0);
  };
  CallRegisters registers{.eax = plan.ax, .ebx = value_of(plan.bx), .ecx = value_of(plan.cx), .es = kBufferSegment};
  step.action = fmt::format("INT 10h AX={:04X}h", registers.eax);
  if (plan.bx) step.action += fmt::format(" BX={:04X}h", registers.ebx);
  if (plan.cx) step.action += fmt::format(" CX={:04X}h", registers.ecx);

  fill(machine, kBuffer, kBufferSize, 0);
  if (const auto stop = call_rom(cpu, machine, Entry::int10, registers)) return stop;
  step.ax = static_cast<std::uint16_t>(registers.eax);
  if (plan.ax == kVbeModeInfo && step.ax == kVbeDone) step.vbe_size = read_mode_size(machine);
  return std::nullopt;
}

std::optional<Halt> perform(Cpu& cpu, Machine& machine, const Plan& plan, const VesaMode& mode, Step& step) {
  if (plan.kind == Kind::call) return call_int10(cpu, machine, plan, mode, step);
  if (plan.kind == Kind::fill) {
    step.action = fmt::format("write {} bytes at A000h", kFillBytes);
    fill(machine, kVgaWindowStart, kFillBytes, plan.ax);
    return std::nullopt;
  }
  step.action = "call C000:0003";
  CallRegisters registers{.eax = plan.ax};
  const auto stop = call_rom(cpu, machine, Entry::post, registers);
  if (!stop) step.ax = static_cast<std::uint16_t>(registers.eax);
  return stop;
}

bool is_set(const std::optional<RomFlag>& flag, const Machine& machine) {
  return flag && (machine.memory.at(kRomAddress + flag->offset) & flag->mask) != 0;
}

}  // namespace

Simulation simulate(const Rom& rom, const SimulationOptions& options) {
  Machine machine = make_machine(rom.chipset, rom.bytes);
  machine.answers = options.answers;
  install_system_bios(machine);
  machine.log.keep_writes = options.trace;
  Cpu cpu = make_cpu(options.budget);

  Simulation result{rom.file, rom.offset, rom.chipset, options};
  const bool edid_in_file = is_set(rom.edid_flag, machine);
  PanelState before = read_panel_state(machine.gpu, false);
  for (const Plan& plan : kBoot) {
    Step& step = result.steps.emplace_back(Step{plan.id, plan.name});
    const std::uint64_t executed = cpu.executed;
    result.stop = perform(cpu, machine, plan, options.mode, step);

    step.panel = read_panel_state(machine.gpu, is_set(rom.spread_flag, machine));
    step.display_changed = std::exchange(machine.gpu.switches, 0) != 0 || step.panel != before;
    step.framebuffer_bytes = std::exchange(machine.framebuffer_bytes, 0);
    step.instructions = cpu.executed - executed;
    step.writes = std::exchange(machine.log.writes, {});
    step.dropped_writes = std::exchange(machine.log.dropped_writes, 0);
    before = step.panel;
    if (result.stop) break;
  }
  if (is_set(rom.edid_flag, machine)) {
    result.edid = edid_in_file ? EdidPreference::in_file : EdidPreference::set_by_post;
  }
  return result;
}

}  // namespace dtdgen::emulator
