// Holds the settings that a ROM programmed against the panel file.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "emulator/boot/simulate.hpp"
#include "support/finding.hpp"
#include "timing/panel.hpp"

namespace dtdgen::emulator {

struct SettingCheck {
  enum class Result { ok, wrong, unchecked };
  Setting setting = Setting::colour_depth;
  std::string expected;
  std::string actual = {};  // empty if it is unchecked
  Result result = Result::unchecked;
  std::string_view reason = {};  // why it is unchecked
};

// One check for each setting that the panel file states, over every step that lit the panel.
std::vector<SettingCheck> check_sent_settings(const Simulation& simulation, const Panel& panel, Findings& findings);

}  // namespace dtdgen::emulator
