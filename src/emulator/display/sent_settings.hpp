// Reads from the display registers what the panel gets beside its timing: depth, mapping, link, backlight and delays.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "emulator/display/scanout.hpp"
#include "timing/settings.hpp"

namespace dtdgen::emulator {

struct SentSettings {
  Settings settings;                                      // each as `typ`, where the registers tell it
  std::array<std::int64_t, kSettingCount> steps{};        // what one count of its register is worth
  std::array<std::string_view, kSettingCount> unknown{};  // why they do not tell it, where there is more to say
};

// For a panel that is lit.
SentSettings read_sent_settings(const Gpu& gpu, const Scanout& scanout);

}  // namespace dtdgen::emulator
