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
  unsigned register_sets;
  std::uint32_t offset;
  std::uint32_t bits;
  std::uint32_t control = 0;
  std::uint32_t control_bit = 0;
};

constexpr Status follows_enable(unsigned register_sets, std::uint32_t offset, std::uint32_t status_bit) {
  return {register_sets, offset, status_bit, offset, kEnable};
}

constexpr std::uint32_t kLvdsDetected = bit(1);
constexpr std::uint32_t kRunning = bit(30);
constexpr std::uint32_t kPanelOn = bit(31) | bit(30);                  // powered, and ready
constexpr std::uint32_t kVerticalBlank = bit(9) | bit(2) | bit(1);     // sync, start of blanking, and blanking
constexpr std::uint32_t kNoAcknowledge = bit(14) | bit(11) | bit(10);  // the controller is done, and nothing answered
constexpr std::uint32_t kFdiTrained = bit(10) | bit(9) | bit(8);       // lanes aligned, symbols and bits locked

constexpr auto kStatuses = std::to_array<Status>({
    follows_enable(kAllRegisterSets, on_pipe(kPipeConfig, 0), kRunning),
    follows_enable(kAllRegisterSets, on_pipe(kPipeConfig, 1), kRunning),
    follows_enable(kWithPch, on_pipe(kPipeConfig, 2), kRunning),
    follows_enable(kWithDdi, on_pipe(kPipeConfig, kEdpTranscoder), kRunning),
    follows_enable(kWithPch, on_pipe(kPipeConfig + kPchPorts, 0), kRunning),
    follows_enable(kWithPch, on_pipe(kPipeConfig + kPchPorts, 1), kRunning),
    follows_enable(kWithDdi, kPowerWell, kRunning),
    follows_enable(kLikeSkylake, kBufferControl, kRunning),
    {kLikeSkylake, kPowerWell, bit(28), kPowerWell, bit(29)},  // each well's state lies below its request
    {kLikeSkylake, kPowerWell, bit(8), kPowerWell, bit(9)},
    {kLikeSkylake, kPowerWell, bit(6), kPowerWell, bit(7)},
    {kLikeSkylake, kPowerWell, bit(4), kPowerWell, bit(5)},
    {kLikeSkylake, kPowerWell, bit(2), kPowerWell, bit(3)},
    {kLikeSkylake, kPowerWell, bit(0), kPowerWell, bit(1)},
    {kLikeSkylake, kFuseStatus, bit(31) | bit(27) | bit(26) | bit(25)},  // loaded, and in all three power gates
    {kLikeSkylake, kPowerMailbox + 4, bit(0)},                           // ready for another core clock
    follows_enable(kLikeSkylake, kSharedDpllEnables[0], bit(30)),        // locked
    {kLikeSkylake, kSharedDpllStatus, bit(0), kSharedDpllEnables[0], kEnable},
    {kLikeSkylake, kSharedDpllStatus, bit(8), kSharedDpllEnables[1], kEnable},
    {kLikeSkylake, kSharedDpllStatus, bit(16), kSharedDpllEnables[2], kEnable},
    {kLikeSkylake, kSharedDpllStatus, bit(24), kSharedDpllEnables[3], kEnable},
    follows_enable(kWithSideband, kDpllA, bit(15)),  // locked
    follows_enable(kWithSideband, kDpllA + 4, bit(15)),
    {braswell, kPhyStatus, bit(31) | bit(30)},  // both PHYs have power
    {haswell, kLcpllControl, bit(30)},          // locked
    {kWithoutPch, kPanelStatus, kPanelOn, kPanelControl, bit(0)},
    {kLikeBaytrail, kPanelStatus + kSequencerStep, kPanelOn, kPanelControl + kSequencerStep, bit(0)},
    {kWithPch, kPchPanelStatus, kPanelOn, kPchPanelControl, bit(0)},
    {kWithoutPch, on_pipe(kPipeStatus, 0), kVerticalBlank},
    {kWithoutPch, on_pipe(kPipeStatus, 1), kVerticalBlank},
    {kWithoutPch, kGmbusStatus, kNoAcknowledge},
    {kWithPch, kGmbusStatus + kPchClocks, kNoAcknowledge},
    {kWithPch, on_pipe(kFdiReceiverStatus, 0), kFdiTrained},
    {kWithPch, on_pipe(kFdiReceiverStatus, 1), kFdiTrained},
    {kUpToGen4, kTvDac, bit(30) | bit(29) | bit(28)},  // no load on any of the three outputs: there is no TV
    {cedarview, kPanelDdcPins, bit(12) | bit(4)},      // data and clock are pulled up, and no EDID answers
    {coffee_lake, kPchStraps, bit(8)},                 // the PCH's raw clock is 24 MHz
});

// The straps and the hot-plug lines that say that an eDP panel is on a port.
struct Presence {
  unsigned register_sets;
  char port;
  std::uint32_t offset;
  std::uint32_t bits;
};

constexpr auto kPresences = std::to_array<Presence>({
    {kWithPchLvds, 'A', kDisplayPortA, bit(2)},
    {kWithDdi, 'A', kDisplayPortA, bit(0)},
    {haswell, 'A', kDisplayInterruptStatus, bit(27)},
    {kWithDdi, 'A', kPortInterruptStatus, bit(3)},
    {kLikeSkylake, 'A', kPchInterruptStatus, bit(24)},
    {kWithPchLvds, 'B', kDisplayPortA + kPchPorts + kPortStep, bit(2)},
    {kWithDdi, 'B', kPchStraps, bit(2)},
    {kWithPch, 'B', kPchInterruptStatus, bit(21)},
    {kWithPchLvds, 'C', kDisplayPortA + kPchPorts + 2 * kPortStep, bit(2)},
    {kWithDdi, 'C', kPchStraps, bit(1)},
    {kWithPch, 'C', kPchInterruptStatus, bit(22)},
    {kWithPchLvds, 'D', kDisplayPortA + kPchPorts + 3 * kPortStep, bit(2)},
    {kWithDdi, 'D', kPchStraps, bit(0)},
    {kWithPch, 'D', kPchInterruptStatus, bit(23)},
    {cedarview, 'C', kDisplayPortA + 2 * kPortStep, bit(2)},
    {cedarview, 'C', kHotplugStatus, bit(28)},
    {kLikeBaytrail, 'B', kHotplugStatus, bit(29)},
    {kLikeBaytrail, 'C', kHotplugStatus, bit(28)},
});

struct RegisterBits {
  unsigned register_sets;
  std::uint32_t offset;
  std::uint32_t bits;
};

// What is not zero at the start.
constexpr auto kStartValues = std::to_array<RegisterBits>({
    {kLikeSkylake, kCoreClockControl, 0x0c000544},  // 675 MHz, the highest
});

// Bits that ask for something, and that the hardware clears when it is done.
constexpr auto kTriggers = std::to_array<RegisterBits>({
    {kUpToGen4, kHotplugEnable, bit(3)},  // look for a CRT; there is none
    {kWithPch, kAnalogPort + kPchPorts, bit(16)},
    {kLikeBaytrail, kAnalogPort, bit(16)},
    {haswell, kSidebandStatus, bit(0)},  // send a sideband message
    {kWithDdi, kPowerMailbox, bit(31)},
    {kWithSideband, kSidebandPacket, bit(0)},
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

// Each read advances the scan line and frame counters. The step is odd, so a ROM that waits for any one line finds it.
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
std::optional<unsigned> aux_port(RegisterSet register_set, std::uint32_t offset) {
  for (unsigned port = 0; port < 4; ++port) {
    const bool in_pch = (register_set & kWithPch & ~kLikeSkylake) != 0 && port > 0;
    if (offset == kAuxControlA + port * kPortStep + (in_pch ? kPchPorts : 0)) return port;
  }
  return std::nullopt;
}

// The board straps the LVDS port as present unless its panel is on one of the ports B to D, which share the panel's
// power sequencer with it. The ROM's VBT decides whether the port is used.
bool shows_lvds_strap(const Gpu& gpu, std::uint32_t offset) {
  if (gpu.edp_port != 0) return false;
  return gpu.is(kWithPchLvds) ? offset == kLvds + kPchPorts : gpu.is(cedarview) && offset == kLvds;
}

std::uint32_t& register_at(Gpu& gpu, std::uint32_t address) {
  return gpu.pages[address / kPageBytes].at(address % kPageBytes / 4);
}

}  // namespace

Gpu make_gpu(const GraphicsDevice& device) {
  Gpu gpu{device.register_set, device.quirks};
  gpu.sideband = make_sideband();
  for (const RegisterBits& start : kStartValues) {
    if (gpu.is(start.register_sets)) register_at(gpu, display_base(gpu.register_set) + start.offset) = start.bits;
  }
  return gpu;
}

std::uint32_t stored_at(const Gpu& gpu, std::uint32_t address) {
  const auto page = gpu.pages.find(address / kPageBytes);
  return page == gpu.pages.end() ? 0 : page->second.at(address % kPageBytes / 4);
}

std::uint32_t peek(const Gpu& gpu, std::uint32_t offset) {
  return stored_at(gpu, display_base(gpu.register_set) + offset);
}

std::uint32_t read_register(Gpu& gpu, std::uint32_t address) {
  const std::uint32_t offset = address - display_base(gpu.register_set);
  if (const auto count = read_counter(gpu, offset)) return *count;
  if (offset == kClockRatios && gpu.is(kLikeBaytrail)) return clock_ratios(gpu.sideband, gpu.register_set);
  std::uint32_t value = stored_at(gpu, address);
  for (const Status& status : kStatuses) {
    if (status.offset != offset || (status.register_sets & gpu.register_set) == 0) continue;
    const bool set = (peek(gpu, status.control) & status.control_bit) == status.control_bit;
    value = set ? value | status.bits : value & ~status.bits;
  }
  for (const Presence& presence : kPresences) {
    if (presence.offset == offset && gpu.is(presence.register_sets) &&
        presence.port == static_cast<char>('A' + gpu.edp_port)) {
      value |= presence.bits;
    }
  }
  if (shows_lvds_strap(gpu, offset)) value |= kLvdsDetected;
  return value;
}

void write_register(Gpu& gpu, std::uint32_t address, std::uint32_t value) {
  const std::uint32_t offset = address - display_base(gpu.register_set);
  std::uint32_t& stored = register_at(gpu, address);
  if (const auto port = aux_port(gpu.register_set, offset)) {
    const AuxRegisters channel(&stored, kAuxRegisterCount);  // no channel crosses a page
    write_aux_control(channel, value, *port == gpu.edp_port ? &gpu.sink : nullptr);
    return;
  }
  if (offset == kSidebandPacket && gpu.is(kWithSideband)) {
    send_sideband(gpu.sideband, value, stored_at(gpu, address + 8), register_at(gpu, address + 4));
  }
  for (const RegisterBits& trigger : kTriggers) {
    if (trigger.offset == offset && (trigger.register_sets & gpu.register_set) != 0) value &= ~trigger.bits;
  }
  if (((stored ^ value) & kEnable) != 0 && std::ranges::find(kSwitched, offset) != kSwitched.end()) ++gpu.switches;
  stored = value;
}

}  // namespace dtdgen::emulator
