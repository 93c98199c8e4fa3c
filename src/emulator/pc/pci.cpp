#include "emulator/pc/pci.hpp"

#include <algorithm>

#include "emulator/pc/timers.hpp"

namespace dtdgen::emulator {
namespace {

constexpr std::uint16_t kHostBridge = 0;
constexpr std::uint16_t kLpcBridge = 0x1fU << 3U;
constexpr std::uint16_t kPowerController = kLpcBridge + 2;
constexpr std::uint16_t kLynxPointLp = 0x9c43;
constexpr unsigned kConfigHeaderSize = 0x40;  // read-only here; the device's own registers follow
constexpr std::uint32_t kStolenMemory = 0x7b000000;

struct Preset {
  unsigned register_sets;
  std::uint16_t function;
  std::uint8_t offset;
  std::uint32_t value;
};

// The standard header, then the offsets that Intel's ROMs read.
constexpr auto kPresets = std::to_array<Preset>({
    {kAllRegisterSets, kHostBridge, 0x00, kIntelVendorId},
    {kAllRegisterSets, kHostBridge, 0x08, 0x06000003},  // class and revision
    {kAllRegisterSets, kLpcBridge, 0x00, kIntelVendorId},
    // The LPC bridge's device id names the PCH: QM57, QM67, QM77, QM87, QM170 and QM370.
    {ironlake, kLpcBridge, 0x02, 0x3b07},
    {sandy_bridge, kLpcBridge, 0x02, 0x1c4f},
    {ivy_bridge, kLpcBridge, 0x02, 0x1e55},
    {haswell, kLpcBridge, 0x02, 0x8c4f},
    {skylake, kLpcBridge, 0x02, 0xa14d},
    {coffee_lake, kLpcBridge, 0x02, 0xa30c},
    {kAllRegisterSets, kLpcBridge, 0x08, 0x06010003},
    {kAllRegisterSets & ~kLikeSkylake, kLpcBridge, 0x40, kAcpiBase | 1U},
    {kLikeSkylake, kPowerController, 0x00, 0xa1210000 | kIntelVendorId},
    {kLikeSkylake, kPowerController, 0x40, kAcpiBase | 1U},
    {kAllRegisterSets, kGraphicsFunction, 0x04, 0x00000007},  // I/O, memory and bus master on
    {kAllRegisterSets, kGraphicsFunction, 0x08, 0x03000003},
    {braswell, kGraphicsFunction, 0x08, 0x03000035},  // a stepping that was sold; its ROM treats earlier ones apart
    {kAllRegisterSets, kGraphicsFunction, 0x10, kMmioBar},
    {kLikeGen3 | cedarview, kGraphicsFunction, 0x14, kIoBar | 1U},
    {kAllRegisterSets, kGraphicsFunction, 0x18, kApertureBar | 8U},
    {kAllRegisterSets & ~(kLikeGen3 | cedarview), kGraphicsFunction, 0x20, kIoBar | 1U},
    {kAllRegisterSets, kGraphicsFunction, 0x5c, kStolenMemory},
    // Cedarview has no aperture: its linear framebuffer is the stolen memory itself (Linux, gma500/gtt.c).
    {cedarview, kGraphicsFunction, 0x5c, kApertureBar},
    {gen4, kGraphicsFunction, 0xf0, 0x0102},  // GCFGC: the display's core clock is 200 MHz
    // Graphics control gives the size of stolen memory: 8 MiB at 52h, or from Sandy Bridge on 32 MiB at 50h.
    {kAllRegisterSets, kHostBridge, 0x50, 0x00300208},
    {kAllRegisterSets, kGraphicsFunction, 0x50, 0x00300208},
});

void store(PciFunction& function, unsigned offset, unsigned size, std::uint32_t value) {
  for (unsigned i = 0; i < size && offset + i < function.config.size(); ++i) {
    function.config.at(offset + i) = static_cast<std::uint8_t>(value >> (8 * i));
  }
}

auto* find_function(auto& bus, std::uint16_t address) {
  const auto found = std::ranges::find(bus.functions, address, &PciFunction::address);
  return found == bus.functions.end() ? nullptr : &*found;
}

}  // namespace

PciBus make_pci_bus(const GraphicsDevice& device) {
  PciBus bus{.functions = {{{kHostBridge}, {kGraphicsFunction}, {kLpcBridge}, {kPowerController}}}};
  for (PciFunction& function : bus.functions) {
    for (const Preset& preset : kPresets) {
      if (preset.function == function.address && (preset.register_sets & device.register_set) != 0) {
        store(function, preset.offset, 4, preset.value);
      }
    }
    if (function.address == kLpcBridge && device.quirks.has_low_power_pch) store(function, 2, 2, kLynxPointLp);
    if (function.address == kGraphicsFunction) {
      store(function, 0, 4, device.vendor_id | std::uint32_t{device.device_id} << 16U);
    }
  }
  return bus;
}

std::uint32_t read_config(const PciBus& bus, std::uint16_t function, std::uint8_t offset, unsigned size) {
  const PciFunction* found = find_function(bus, function);
  std::uint32_t value = 0;
  for (unsigned i = 0; i < size; ++i) {
    const bool present = found != nullptr && offset + i < found->config.size();
    value |= (present ? found->config.at(offset + i) : 0xffU) << (8 * i);
  }
  return value;
}

void write_config(PciBus& bus, std::uint16_t function, std::uint8_t offset, unsigned size, std::uint32_t value) {
  PciFunction* found = find_function(bus, function);
  if (found != nullptr && offset >= kConfigHeaderSize) {
    store(*found, offset, size, value);
  }
}

}  // namespace dtdgen::emulator
