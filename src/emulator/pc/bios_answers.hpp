// What a board's system BIOS tells the video ROM through INT 15h. A question without an answer here is refused, so
// that the ROM follows its own tables.
#pragma once

#include <cstdint>
#include <map>
#include <optional>

namespace dtdgen::emulator {

// Intel's hooks are AX=5F00h to 5FFFh. coreboot's drivers/intel/gma/int15.c answers these, in CX.
constexpr std::uint16_t kFirstHook = 0x5f00;
constexpr std::uint16_t kLastHook = 0x5fff;
constexpr std::uint16_t kBootDisplayHook = 0x5f35;  // a bit a display; 0 leaves the choice to the ROM
constexpr std::uint16_t kPanelSlotHook = 0x5f40;    // counted from 1
constexpr std::uint16_t kActivePanelHook = 0x5f51;  // 0 to 3: none, LVDS, SDVO, eDP

struct BiosAnswers {
  std::optional<int> panel_slot = {};                 // 5F40h; counted from 0
  std::map<std::uint16_t, std::uint16_t> hooks = {};  // CX by AX, for the others
  bool has_panel = true;                              // then it is the boot display, unless `hooks` names another

  // Those that the user gave.
  [[nodiscard]] std::map<std::uint16_t, std::uint16_t> given() const {
    auto all = hooks;
    if (panel_slot) all[kPanelSlotHook] = static_cast<std::uint16_t>(*panel_slot + 1);
    return all;
  }
};

// The hooks that a ROM has called, each with the answer that it got.
using HookCalls = std::map<std::uint16_t, std::optional<std::uint16_t>>;

}  // namespace dtdgen::emulator
