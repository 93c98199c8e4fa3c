// The modes that Linux prints in its log and in debugfs (DRM_MODE_FMT of drm_modes.h), and those of libdrm's modetest:
//   "1024x768": 60 65000 1024 1048 1184 1344 768 771 777 806 0x48 0xa
//   #0 1024x768 60.00 1024 1048 1184 1344 768 771 777 806 65000 flags: nhsync, nvsync; type: preferred, driver
#include <algorithm>

#include "formats/format.hpp"
#include "formats/scan/drm_flags.hpp"
#include "formats/scan/pattern.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr std::int64_t kDrmPreferredType = 1 << 3;

// Each takes the name, the refresh, the clock in kHz, eight positions, the type and the flags.
constexpr auto kKernelModePatterns = std::to_array<std::string_view>({
    "$ # # # # # # # # # # # #",
    "$ freq # clock # hdisp # hss # hse # htot # vdisp # vss # vse # vtot # type # flags #",  // older debugfs
});

// The text has no place for the amount of a skew.
void read_printed_flags(Stated flags, Candidate& candidate) {
  constexpr std::int64_t kSkewFlag = 1 << 9;
  if ((flags.value & kSkewFlag) != 0) refuse_feature(candidate, flags.at, "hskew");
  read_drm_flags(flags, candidate);
}

void read_modetest_words(Tokens words, Candidate& candidate) {
  constexpr auto kTypes = std::to_array<std::string_view>(
      {"type", "builtin", "clock_c", "crtc_c", "preferred", "default", "userdef", "driver"});
  Stated flags{0, candidate.at};
  for (const Token& word : words.first(std::min(words.size(), kDrmFlags.size() + kTypes.size()))) {
    const auto flag = std::find_if(kDrmFlags.begin(), kDrmFlags.end(), [&](const Constant& known) {
      return word.is(to_lower(known.name.substr(known.name.rfind('_') + 1)));
    });
    if (flag != kDrmFlags.end()) {
      flags.value |= flag->value;
    } else if (word.is("preferred")) {
      candidate.mark = "preferred";
    } else if (word.is("pixmux") || word.is("bcast")) {
      warn_dropped(candidate, word.at, word.text);
    } else if (std::count(kTypes.begin(), kTypes.end(), word.text) == 0) {
      break;
    }
  }
  read_printed_flags(flags, candidate);
}

}  // namespace

void read_kernel_modes(Input& input) {
  for (const std::string_view pattern : kKernelModePatterns) {
    for_each_match(input, " 0x", pattern, [&](const Match& mode) {
      // A pipe that is off has a mode of zeros.
      if (!mode.taken[11].text.starts_with("0x") || mode.taken[3].is("0")) return;
      input.add("the kernel's mode " + quote(mode.taken[0].text), mode.at, [&](Candidate& candidate) {
        if ((mode.number(11, candidate).value & kDrmPreferredType) != 0) candidate.mark = "preferred";
        set_clock_khz(candidate, mode.number(2, candidate));
        mode.set_axis(Direction::horizontal, 3, candidate);
        mode.set_axis(Direction::vertical, 7, candidate);
        read_printed_flags(mode.number(12, candidate), candidate);
      });
    });
  }
}

void read_modetest(Input& input) {
  for_each_match(input, "flags:", "? # # # # # # # # # # flags", [&](const Match& mode) {
    input.add("modetest's mode " + quote(mode.taken[0].text), mode.at, [&](Candidate& candidate) {
      mode.set_axis(Direction::horizontal, 2, candidate);
      mode.set_axis(Direction::vertical, 6, candidate);
      set_clock_khz(candidate, mode.number(10, candidate));
      read_modetest_words(mode.after, candidate);
    });
  });
}

}  // namespace dtdgen
