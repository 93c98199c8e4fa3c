#include "emulator/display/registers.hpp"

#include <fmt/core.h>

#include <array>
#include <string_view>

namespace dtdgen::emulator {
namespace {

// A name with "{}" in it stands for one register a pipe or port, `step` apart and lettered from A.
struct Name {
  std::uint32_t offset;
  std::string_view name;
  std::uint32_t step = 0;
  unsigned count = 3;
};

constexpr std::uint32_t kPipeStep = on_pipe(0, 1);

constexpr auto kRegisterNames = std::to_array<Name>({
    {kGmbusStatus, "GMBUS2"},
    {kDpllA, "DPLL_{}", 4, 2},
    {kFpA0, "FP{}0", 8, 2},
    {kFpA0 + 4, "FP{}1", 8, 2},
    {kCpuVgaControl, "CPU_VGACNTRL"},
    {kDisplayInterruptStatus, "DEISR"},
    {kFuseStatus, "FUSE_STATUS"},
    {kBufferControl, "DBUF_CTL"},
    {kCoreClockControl, "CDCLK_CTL"},
    {kSharedDpllRates, "DPLL_CTRL1"},
    {kSharedDpllSelect, "DPLL_CTRL2"},
    {kSharedDpllStatus, "DPLL_STATUS"},
    {kPhyStatus, "DISPLAY_PHY_STATUS"},
    {kPowerWell, "PWR_WELL_CTL"},
    {kHTotal, "HTOTAL_{}", kPipeStep},
    {kHTotal + 4, "HBLANK_{}", kPipeStep},
    {kHTotal + 8, "HSYNC_{}", kPipeStep},
    {kVTotal, "VTOTAL_{}", kPipeStep},
    {kVTotal + 4, "VBLANK_{}", kPipeStep},
    {kVTotal + 8, "VSYNC_{}", kPipeStep},
    {kPipeSource, "PIPE{}SRC", kPipeStep},
    {kDataM, "PIPE{}_DATA_M", kPipeStep},
    {kDataN, "PIPE{}_DATA_N", kPipeStep},
    {kLinkM, "PIPE{}_LINK_M", kPipeStep},
    {kLinkN, "PIPE{}_LINK_N", kPipeStep},
    {kDdiFunction, "DDI_FUNC_CTL_{}", kPipeStep},
    {kAnalogPort, "ADPA"},
    {kHotplugEnable, "PORT_HOTPLUG_EN"},
    {kHotplugStatus, "PORT_HOTPLUG_STAT"},
    {kLvds, "LVDS"},
    {kPanelStatus, "PP_STATUS"},
    {kPanelControl, "PP_CONTROL"},
    {kPanelOnDelays, "PP_ON_DELAYS"},
    {kPanelOffDelays, "PP_OFF_DELAYS"},
    {kPanelDivisor, "PP_DIVISOR"},
    {kPwmControl, "BLC_PWM_CTL2"},
    {kPwmPeriod, "BLC_PWM_CTL"},
    {kTvDac, "TV_DAC"},
    {kFitterControl, "PFIT_CONTROL"},
    {kDisplayPortA, "DP_{}", kPortStep, 4},
    {kAuxControlA, "DP{}_AUX_CH_CTL", kPortStep, 4},
    {kFitterWindowA, "PF{}_WIN_SZ", kFitterStep},
    {kFitterControlA, "PF{}_CTL", kFitterStep},
    {kScanLine, "PIPE{}DSL", kPipeStep},
    {kPipeConfig, "PIPE{}CONF", kPipeStep},
    {kPipeStatus, "PIPE{}STAT", kPipeStep},
    {kPlaneControl, "DSP{}CNTR", kPipeStep},
    {kVgaControl, "VGACNTRL"},
    {kPchDpllSelect, "PCH_DPLL_SEL"},
    {kPchPanelStatus, "PCH_PP_STATUS"},
    {kPchPanelControl, "PCH_PP_CONTROL"},
    {kPchPanelControl + 4, "PCH_PP_ON_DELAYS"},
    {kPchPanelControl + 8, "PCH_PP_OFF_DELAYS"},
    {kPchPanelControl + 12, "PCH_PP_DIVISOR"},
    {kPchPwmControl, "BLC_PWM_PCH_CTL1"},
    {kPchPwmPeriod, "BLC_PWM_PCH_CTL2"},
    {kPchDisplayPortControl, "TRANS_DP_CTL_{}", kPipeStep},
    {kPowerMailbox, "PCODE_MAILBOX"},
    {kFdiReceiverStatus, "FDI_RX{}_IIR", kPipeStep},
});

std::string find_name(std::uint32_t offset) {
  for (const Name& row : kRegisterNames) {
    if (row.step == 0 && row.offset == offset) return std::string(row.name);
    for (unsigned i = 0; row.step != 0 && i < row.count; ++i) {
      if (row.offset + i * row.step == offset) return fmt::format(fmt::runtime(row.name), static_cast<char>('A' + i));
    }
    if (row.step == kPipeStep && on_pipe(row.offset, kEdpTranscoder) == offset) {
      return fmt::format(fmt::runtime(row.name), "EDP");
    }
  }
  return {};
}

std::string mmio_name(std::uint32_t offset, RegisterSet register_set) {
  std::string name = find_name(offset - display_base(register_set));
  if (!name.empty() || (register_set & kWithPch) == 0) return name;
  if (offset < kPchClocks) return {};
  const bool among_ports = offset >= kHTotal + kPchPorts;
  name = find_name(offset - (among_ports ? kPchPorts : kPchClocks));
  return name.empty() ? name : "PCH_" + name;
}

}  // namespace

std::string name_of(RegisterId id, RegisterSet register_set) {
  switch (id.space) {
    case Space::mmio:
      return mmio_name(id.address, register_set);
    case Space::vga_sequencer:
      return fmt::format("SR{:02X}", id.address);
    case Space::vga_graphics:
      return fmt::format("GR{:02X}", id.address);
    case Space::vga_crtc:
      return fmt::format("CR{:02X}", id.address);
    case Space::vga_misc_output:
      return "MSR";
    case Space::chips_flat_panel:
      return fmt::format("FR{:02X}", id.address);
    case Space::chips_extension:
      return fmt::format("XR{:02X}", id.address);
    case Space::port:
      break;
  }
  return {};
}

std::string describe(RegisterId id, RegisterSet register_set) {
  const std::string name = name_of(id, register_set);
  return fmt::format("{} {:#x}{}", id.space == Space::port ? "port" : "register", id.address,
                     name.empty() ? "" : fmt::format(" ({})", name));
}

}  // namespace dtdgen::emulator
