// Offsets of the display registers that the model gives a meaning, and their names. Both follow Linux's i915 driver.
// A pipe's register is given for pipe A; on_pipe() finds the others.
#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "emulator/display/register_log.hpp"
#include "rompatch/chip.hpp"

namespace dtdgen::emulator {

constexpr std::uint32_t bit(unsigned number) {
  return std::uint32_t{1} << number;
}

// Bits `high` to `low` of `value`, as the manuals write them.
constexpr std::uint32_t bits(std::uint32_t value, unsigned high, unsigned low) {
  return (value << (31 - high)) >> (31 - high + low);
}

constexpr std::uint32_t kEnable = bit(31);  // of a pipe, plane, port, fitter or DPLL

constexpr unsigned kEdpTranscoder = 15;  // Haswell's, whose registers lie where a 16th pipe's would
constexpr std::uint32_t on_pipe(std::uint32_t offset, unsigned pipe) {
  return offset + 0x1000 * pipe;
}

// The PCH repeats the older chips' registers at these distances.
constexpr std::uint32_t kPchClocks = 0xc0000;  // DPLL and GMBUS
constexpr std::uint32_t kPchPorts = 0x80000;   // transcoders and ports

// Bay Trail and Braswell have all of their display registers this much higher.
constexpr std::uint32_t display_base(RegisterSet register_set) {
  return (register_set & kLikeBaytrail) != 0 ? 0x180000 : 0;
}

constexpr std::uint32_t kSidebandPacket = 0x2100;  // Cedarview and Bay Trail; its data and its address follow
constexpr std::uint32_t kPanelDdcPins = 0x5018;    // GPIOC
constexpr std::uint32_t kGmbusStatus = 0x5108;
constexpr std::uint32_t kDpllA = 0x6014;        // DPLL B is the next register
constexpr std::uint32_t kFpA0 = 0x6040;         // then FPA1, FPB0 and FPB1
constexpr std::uint32_t kClockRatios = 0x6508;  // Bay Trail
constexpr std::uint32_t kCpuVgaControl = 0x41000;
constexpr std::uint32_t kFuseStatus = 0x42000;  // Skylake
constexpr std::uint32_t kDisplayInterruptStatus = 0x44000;
constexpr std::uint32_t kPortInterruptStatus = 0x44440;  // from Broadwell on
constexpr std::uint32_t kBufferControl = 0x45008;
constexpr std::uint32_t kPowerWell = 0x45400;
constexpr std::uint32_t kCoreClockControl = 0x46000;
constexpr std::array<std::uint32_t, 4> kSharedDpllEnables = {0x46010, 0x46014, 0x46040, 0x46060};  // Skylake
constexpr std::uint32_t kPortClockSelect = 0x46100;  // Haswell; one a port
constexpr std::uint32_t kHTotal = 0x60000;           // then HBLANK and HSYNC
constexpr std::uint32_t kVTotal = 0x6000c;           // then VBLANK and VSYNC
constexpr std::uint32_t kPipeSource = 0x6001c;
constexpr std::uint32_t kDataM = 0x60030;
constexpr std::uint32_t kDataN = 0x60034;
constexpr std::uint32_t kLinkM = 0x60040;
constexpr std::uint32_t kLinkN = 0x60044;
constexpr std::uint32_t kCedarviewMnShift = 0x10020;  // it has those four registers this much higher
constexpr std::uint32_t kPhyStatus = 0x60104;         // Braswell
constexpr std::uint32_t kDdiFunction = 0x60400;
constexpr std::uint32_t kAnalogPort = 0x61100;
constexpr std::uint32_t kHotplugEnable = 0x61110;
constexpr std::uint32_t kHotplugStatus = 0x61114;
constexpr std::uint32_t kLvds = 0x61180;
constexpr std::uint32_t kPanelStatus = 0x61200;
constexpr std::uint32_t kPanelControl = 0x61204;
constexpr std::uint32_t kPanelOnDelays = 0x61208;
constexpr std::uint32_t kPanelOffDelays = 0x6120c;
constexpr std::uint32_t kPanelDivisor = 0x61210;
constexpr std::uint32_t kFitterControl = 0x61230;
constexpr std::uint32_t kPwmControl = 0x61250;
constexpr std::uint32_t kPwmPeriod = 0x61254;
constexpr std::uint32_t kSequencerStep = 0x100;   // to the second power sequencer and PWM of Bay Trail and Braswell
constexpr std::uint32_t kDisplayPortA = 0x64000;  // ports B to D follow at steps of kPortStep
constexpr std::uint32_t kAuxControlA = 0x64010;   // five data registers follow
constexpr std::uint32_t kPortStep = 0x100;
constexpr std::uint32_t kTvDac = 0x68004;
constexpr std::uint32_t kFitterWindowA = 0x68074;  // from Ironlake on, one fitter a pipe at steps of kFitterStep
constexpr std::uint32_t kFitterControlA = 0x68080;
constexpr std::uint32_t kFitterStep = 0x800;
constexpr std::uint32_t kSharedDpllRates = 0x6c058;
constexpr std::uint32_t kSharedDpllSelect = 0x6c05c;
constexpr std::uint32_t kSharedDpllStatus = 0x6c060;
constexpr std::uint32_t kScanLine = 0x70000;
constexpr std::uint32_t kPipeConfig = 0x70008;
constexpr std::uint32_t kPipeStatus = 0x70024;
constexpr std::uint32_t kFrameCount = 0x70040;
constexpr std::uint32_t kFramePixel = 0x70044;
constexpr std::uint32_t kPlaneControl = 0x70180;
constexpr std::uint32_t kChickenBits = 0x70400;
constexpr std::uint32_t kVgaControl = 0x71400;
constexpr std::uint32_t kPchChickenBits = 0xc2000;  // two registers
constexpr std::uint32_t kPchStraps = 0xc2014;
constexpr std::uint32_t kPchInterruptStatus = 0xc4000;
constexpr std::uint32_t kSidebandStatus = 0xc6008;  // Haswell
constexpr std::uint32_t kPchDpllSelect = 0xc7000;
constexpr std::uint32_t kPchPanelStatus = 0xc7200;
constexpr std::uint32_t kPchPanelControl = 0xc7204;
constexpr std::uint32_t kPchPwmControl = 0xc8250;
constexpr std::uint32_t kPchPwmPeriod = 0xc8254;
constexpr std::uint32_t kPchDisplayPortControl = 0xe0300;
constexpr std::uint32_t kFdiReceiverStatus = 0xf0014;
constexpr std::uint32_t kLcpllControl = 0x130040;
constexpr std::uint32_t kPowerMailbox = 0x138124;  // its data follows

// What is added to the offsets of pipe A's fitter. Skylake's first scaler has the same registers, a little higher.
constexpr std::uint32_t fitter_of(RegisterSet register_set, unsigned pipe) {
  return pipe * kFitterStep + ((register_set & kLikeSkylake) != 0 ? 0x100 : 0);
}

// "PIPEBCONF" or "SR01"; empty for a register that the model has no name for.
std::string name_of(RegisterId id, RegisterSet register_set);
// "register 0x71008 (PIPEBCONF)" or "port 0x3da"
std::string describe(RegisterId id, RegisterSet register_set);

}  // namespace dtdgen::emulator
