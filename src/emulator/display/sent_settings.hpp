// Reads from the display registers what the panel gets beside its timing: depth, mapping, link, backlight and delays.
#pragma once

#include <cstdint>
#include <string_view>

#include "emulator/display/scanout.hpp"
#include "timing/settings.hpp"

namespace dtdgen::emulator {

struct SentSettings {
  Settings settings;                     // each as `typ`, where the registers tell it
  PerSetting<std::int64_t> steps;        // what one count of its register is worth
  PerSetting<std::string_view> unknown;  // why they do not tell it, where there is more to say
};

// For a panel that is lit.
SentSettings read_sent_settings(const Gpu& gpu, const Scanout& scanout);

}  // namespace dtdgen::emulator
