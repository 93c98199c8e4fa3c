// The fields of a VBT that hold a panel's settings, under the names that Linux gives them (i915/display:
// intel_vbt_defs.h, intel_dsi_vbt_defs.h, intel_lvds_regs.h and intel_pps_regs.h).
#pragma once

#include <cstddef>
#include <optional>

#include "rompatch/vbt/panels.hpp"

namespace dtdgen {

constexpr int kDsiSlotCount = 6;  // MAX_MIPI_CONFIGURATIONS

// The registers for which a slot of block 42 lists a value, by the end of their address.
enum SlotRegister { kLvdsPort = 0x180, kPowerOn = 0x208, kPowerOff = 0x20c, kPowerCycle = 0x210, kFitter = 0x230 };

struct VbtField {
  int block = kPanelDataBlock;
  std::optional<SlotRegister> in_register = {};  // in block 42, in place of `byte` and `stride`
  std::size_t byte = 0;                          // of slot 0's field, from the block's first data byte
  int bit = 0;
  int width = 0;           // in bits
  std::size_t stride = 0;  // in bits, from one slot's field to the next; 0 where all slots share one
  int since = 0;           // the first BDB version that has it

  bool operator==(const VbtField&) const = default;
};

namespace vbt_field {

// Block 1: struct bdb_general_features.
constexpr VbtField kEnableSsc = {.block = kGeneralFeaturesBlock, .byte = 1, .bit = 1, .width = 1};
constexpr VbtField kGeneralSscFreq = {.block = kGeneralFeaturesBlock, .byte = 1, .bit = 2, .width = 1};
constexpr VbtField kRotate180 = {.block = kGeneralFeaturesBlock, .byte = 2, .bit = 2, .width = 1, .since = 181};

// An array that has `width` bits for each slot.
constexpr VbtField array_at(int block, std::size_t byte, int width, int since = 0) {
  return {.block = block, .byte = byte, .width = width, .stride = static_cast<std::size_t>(width), .since = since};
}

// An array that has a struct for each slot.
struct SlotStructs {
  int block;
  std::size_t byte;
  std::size_t size;  // of one, in bytes
  int since = 0;

  // `offset` is in bytes from the struct's start.
  [[nodiscard]] constexpr VbtField bits(std::size_t offset, int bit, int width) const {
    return {.block = block, .byte = byte + offset, .bit = bit, .width = width, .stride = 8 * size, .since = since};
  }
  [[nodiscard]] constexpr VbtField u16(std::size_t offset) const { return bits(offset, 0, 16); }
};

// Block 27: struct bdb_edp.
constexpr SlotStructs kPowerSeqs = {.block = kEdpBlock, .byte = 0, .size = 10};
constexpr VbtField kT1T3 = kPowerSeqs.u16(0);
constexpr VbtField kT8 = kPowerSeqs.u16(2);
constexpr VbtField kT9 = kPowerSeqs.u16(4);
constexpr VbtField kT10 = kPowerSeqs.u16(6);
constexpr VbtField kT11T12 = kPowerSeqs.u16(8);
constexpr VbtField kColorDepth = array_at(kEdpBlock, 160, 2);
constexpr SlotStructs kFastLinkParams = {.block = kEdpBlock, .byte = 164, .size = 2};
constexpr VbtField kFastLinkRate = kFastLinkParams.bits(0, 0, 4);
constexpr VbtField kFastLinkLanes = kFastLinkParams.bits(0, 4, 4);
constexpr VbtField kFastLinkTraining = array_at(kEdpBlock, 212, 1, 182);
constexpr VbtField kEdpFastLinkTrainingRate = array_at(kEdpBlock, 748, 16, 224);
constexpr VbtField kEdpMaxPortLinkRate = array_at(kEdpBlock, 780, 16, 244);

// Block 40: struct bdb_lfp_options.
constexpr VbtField kSscBits = array_at(kPanelOptionsBlock, 8, 1);
constexpr VbtField kSscFreq = array_at(kPanelOptionsBlock, 10, 1);
// 24 bits. A ROM that finds it set also sends the VESA mapping, whatever the register value says.
constexpr VbtField kPanelColorDepth = array_at(kPanelOptionsBlock, 14, 1);
constexpr VbtField kLfpRotation = array_at(kPanelOptionsBlock, 26, 2, 228);

// Block 42: the register values of struct fp_timing.
constexpr VbtField kLvdsA3Power = {.in_register = kLvdsPort, .bit = 6, .width = 2};  // the fourth pair, for 24 bits
constexpr VbtField kLvdsDataFormat = {.in_register = kLvdsPort, .bit = 24, .width = 1};
constexpr VbtField kLvdsEnableDither = {.in_register = kLvdsPort, .bit = 25, .width = 1};
constexpr VbtField kPanelPowerUpDelay = {.in_register = kPowerOn, .bit = 16, .width = 13};
constexpr VbtField kPanelLightOnDelay = {.in_register = kPowerOn, .bit = 0, .width = 13};
constexpr VbtField kPanelPowerDownDelay = {.in_register = kPowerOff, .bit = 16, .width = 13};
constexpr VbtField kPanelLightOffDelay = {.in_register = kPowerOff, .bit = 0, .width = 13};
constexpr VbtField kPanelPowerCycleDelay = {.in_register = kPowerCycle, .bit = 0, .width = 5};
constexpr VbtField kPanel8To6DitherEnable = {.in_register = kFitter, .bit = 3, .width = 1};

// Block 43: struct bdb_lfp_backlight. Its first byte is the size of an entry.
constexpr SlotStructs kBacklightData = {.block = kBacklightBlock, .byte = 1, .size = 6};
constexpr VbtField kBacklightType = kBacklightData.bits(0, 0, 2);
constexpr VbtField kActiveLowPwm = kBacklightData.bits(0, 2, 1);
constexpr VbtField kPwmFreqHz = kBacklightData.u16(1);
constexpr VbtField kMinBrightness = kBacklightData.bits(3, 0, 8);
constexpr VbtField kBacklightControlType =
    SlotStructs{.block = kBacklightBlock, .byte = 113, .size = 1, .since = 191}.bits(0, 0, 4);
constexpr VbtField kBrightnessLevel =
    SlotStructs{.block = kBacklightBlock, .byte = 129, .size = 4, .since = 234}.u16(0);
constexpr VbtField kBrightnessMinLevel =
    SlotStructs{.block = kBacklightBlock, .byte = 193, .size = 4, .since = 234}.u16(0);
constexpr VbtField kBrightnessPrecisionBits = array_at(kBacklightBlock, 257, 8, 236);

// Block 52: struct mipi_config, then struct mipi_pps_data.
constexpr SlotStructs kMipiConfig = {.block = kDsiBlock, .byte = 0, .size = 122};
constexpr VbtField kIsCmdMode = kMipiConfig.bits(2, 5, 1);
constexpr VbtField kVideoTransferMode = kMipiConfig.bits(2, 6, 2);
constexpr VbtField kVideomodeColorFormat = kMipiConfig.bits(2, 10, 4);
constexpr VbtField kMipiRotation = kMipiConfig.bits(2, 14, 2);
constexpr VbtField kDualLink = kMipiConfig.bits(6, 0, 2);
constexpr VbtField kLaneCnt = kMipiConfig.bits(6, 2, 2);
constexpr VbtField kPixelOverlap = kMipiConfig.bits(6, 4, 3);
constexpr VbtField kTargetBurstModeFreq = kMipiConfig.bits(11, 0, 32);
constexpr SlotStructs kMipiPps = {.block = kDsiBlock, .byte = 732, .size = 10, .since = 177};
constexpr VbtField kPanelOnDelay = kMipiPps.u16(0);
constexpr VbtField kBlEnableDelay = kMipiPps.u16(2);
constexpr VbtField kBlDisableDelay = kMipiPps.u16(4);
constexpr VbtField kPanelOffDelay = kMipiPps.u16(6);
constexpr VbtField kMipiPowerCycleDelay = kMipiPps.u16(8);

}  // namespace vbt_field
}  // namespace dtdgen
