#include "emulator/display/gpu.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <span>

#include "emulator/display/aux_channel.hpp"
#include "emulator/display/registers.hpp"

namespace dtdgen::emulator {
namespace {

constexpr std::uint32_t kPageBytes = sizeof(RegisterPage);

// Bits that read as set while `control` has `control_bit` set; always, where there is no such bit.
struct Status {
  unsigned families;
  std::uint32_t offset;
  std::uint32_t bits;
  std::uint32_t control = 0;
  std::uint32_t control_bit = 0;
};

constexpr Status follows_enable(unsigned families, std::uint32_t offset, std::uint32_t status_bit) {
  return {families, offset, status_bit, offset, kEnable};
}

constexpr std::uint32_t kRunning = bit(30);
constexpr std::uint32_t kPanelOn = bit(31) | bit(30);                  // powered, and ready
constexpr std::uint32_t kVerticalBlank = bit(9) | bit(2) | bit(1);     // sync, start of blanking, and blanking
constexpr std::uint32_t kNoAcknowledge = bit(14) | bit(11) | bit(10);  // the controller is done, and nothing answered
constexpr std::uint32_t kFdiTrained = bit(10) | bit(9) | bit(8);       // lanes aligned, symbols and bits locked

constexpr auto kStatuses = std::to_array<Status>({
    follows_enable(kAllFamilies, on_pipe(kPipeConfig, 0), kRunning),
    follows_enable(kAllFamilies, on_pipe(kPipeConfig, 1), kRunning),
    follows_enable(kWithPch, on_pipe(kPipeConfig, 2), kRunning),
    follows_enable(haswell, on_pipe(kPipeConfig, kEdpTranscoder), kRunning),
    follows_enable(kWithPch, on_pipe(kPipeConfig + kPchPorts, 0), kRunning),
    follows_enable(kWithPch, on_pipe(kPipeConfig + kPchPorts, 1), kRunning),
    follows_enable(haswell, kPowerWell, kRunning),
    follows_enable(baytrail, kDpllA, bit(15)),  // locked
    follows_enable(baytrail, kDpllA + 4, bit(15)),
    {haswell, kLcpllControl, bit(30)},  // locked
    {kWithoutPch, kPanelStatus, kPanelOn, kPanelControl, bit(0)},
    {kWithPch, kPchPanelStatus, kPanelOn, kPchPanelControl, bit(0)},
    {kWithoutPch, on_pipe(kPipeStatus, 0), kVerticalBlank},
    {kWithoutPch, on_pipe(kPipeStatus, 1), kVerticalBlank},
    {kWithoutPch, kGmbusStatus, kNoAcknowledge},
    {kWithPch, kGmbusStatus + kPchClocks, kNoAcknowledge},
    {kWithPch, on_pipe(kFdiReceiverStatus, 0), kFdiTrained},
    {kWithPch, on_pipe(kFdiReceiverStatus, 1), kFdiTrained},
    // The straps and the hot-plug lines that say that a panel is there. The ROM's VBT decides which one it asks for.
    {kWithPchLvds, kLvds + kPchPorts, bit(1)},
    {kWithPchLvds, kDisplayPortA, bit(2)},
    {haswell, kDisplayPortA, bit(0)},
    {haswell, kDisplayInterruptStatus, bit(27)},
    {baytrail, kHotplugStatus, bit(28) | bit(27)},
});

// Bits that ask for something, and that the hardware clears when it is done.
struct Trigger {
  unsigned families;
  std::uint32_t offset;
  std::uint32_t bits;
};

constexpr auto kTriggers = std::to_array<Trigger>({
    {gen3 | gen4, kHotplugEnable, bit(3)},  // look for a CRT; there is none
    {kWithPch, kAnalogPort + kPchPorts, bit(16)},
    {baytrail, kAnalogPort, bit(16)},
    {haswell, kSidebandStatus, bit(0)},  // send a sideband message
    {baytrail, kSidebandPacket, bit(0)},
    {kWithoutPch, kGmbusStatus, bit(15)},  // release the bus
    {kWithPch, kGmbusStatus + kPchClocks, bit(15)},
});

constexpr std::array kSwitched = {on_pipe(kPipeConfig, 0),
                                  on_pipe(kPipeConfig, 1),
                                  on_pipe(kPipeConfig, kEdpTranscoder),
                                  on_pipe(kPlaneControl, 0),
                                  on_pipe(kPlaneControl, 1),
                                  kVgaControl,
                                  kCpuVgaControl,
                                  kLvds,
                                  kLvds + kPchPorts};

// The beam moves on with each look. The step is odd, so that in time every line is seen.
std::optional<std::uint32_t> read_counter(Gpu& gpu, std::uint32_t offset) {
  constexpr std::uint32_t kLinesPerRead = 37;
  constexpr std::uint32_t kLines = 2048;
  for (unsigned pipe = 0; pipe < 3; ++pipe) {
    if (offset == on_pipe(kScanLine, pipe)) return ++gpu.ticks * kLinesPerRead % kLines;
    if (offset == on_pipe(kFrameCount, pipe)) return ++gpu.ticks;
    if (offset == on_pipe(kFramePixel, pipe)) return ++gpu.ticks << 24U;
  }
  return std::nullopt;
}

// The port whose AUX channel has its control register at `offset`.
std::optional<unsigned> aux_port(Family family, std::uint32_t offset) {
  for (unsigned port = 0; port < 4; ++port) {
    const bool in_pch = (family & kWithPch) != 0 && port > 0;
    if (offset == kAuxControlA + port * kPortStep + (in_pch ? kPchPorts : 0)) return port;
  }
  return std::nullopt;
}

}  // namespace

std::uint32_t stored_at(const Gpu& gpu, std::uint32_t address) {
  const auto page = gpu.pages.find(address / kPageBytes);
  return page == gpu.pages.end() ? 0 : page->second.at(address % kPageBytes / 4);
}

std::uint32_t peek(const Gpu& gpu, std::uint32_t offset) {
  return stored_at(gpu, display_base(gpu.family) + offset);
}

unsigned edp_port(const Gpu& gpu) {
  return gpu.family == baytrail ? bits(peek(gpu, kPanelOnDelays), 31, 30) : 0;
}

std::uint32_t read_register(Gpu& gpu, std::uint32_t address) {
  const std::uint32_t offset = address - display_base(gpu.family);
  if (const auto count = read_counter(gpu, offset)) return *count;
  std::uint32_t value = stored_at(gpu, address);
  for (const Status& status : kStatuses) {
    if (status.offset != offset || (status.families & gpu.family) == 0) continue;
    const bool set = (peek(gpu, status.control) & status.control_bit) == status.control_bit;
    value = set ? value | status.bits : value & ~status.bits;
  }
  return value;
}

void write_register(Gpu& gpu, std::uint32_t address, std::uint32_t value) {
  const std::uint32_t offset = address - display_base(gpu.family);
  std::uint32_t& stored = gpu.pages[address / kPageBytes].at(address % kPageBytes / 4);
  if (const auto port = aux_port(gpu.family, offset)) {
    const AuxRegisters channel(&stored, kAuxRegisterCount);  // no channel crosses a page
    write_aux_control(channel, value, *port == edp_port(gpu) ? &gpu.sink : nullptr);
    return;
  }
  for (const Trigger& trigger : kTriggers) {
    if (trigger.offset == offset && (trigger.families & gpu.family) != 0) value &= ~trigger.bits;
  }
  if (((stored ^ value) & kEnable) != 0 && std::ranges::find(kSwitched, offset) != kSwitched.end()) ++gpu.switches;
  stored = value;
}

}  // namespace dtdgen::emulator
