// Makes a user's image into a boot logo that fits a panel, and the bytes that a ROM has for it.
#pragma once

#include <cstddef>

#include "picture/logo.hpp"
#include "picture/palette.hpp"
#include "rompatch/resident/boot_logo.hpp"
#include "rompatch/vbt/resolution.hpp"

namespace dtdgen {

// For a picture that the system BIOS draws: black in entry 0, and every other colour out of the low entries.
constexpr std::size_t kMostSplashColours = kMostLogoColours + 1;

struct LogoRoom {
  Resolution size;  // in pixels
  std::size_t bytes = 0;
  bool is_option_rom = false;  // which is the most room that there is
};

// The logo gets the most colours that fit. It is scaled down only as far as the size demands or, with a warning, until
// four colours fit the bytes. Refuses a photograph that does not fit well, and a logo that would become tiny.
PackedLogo fit_logo(const Logo& logo, const LogoRoom& room, Findings& findings);

// What the panel shows once a ROM has drawn a logo of fit_logo().
Bitmap panel_with_logo(const PackedLogo& packed, Resolution panel);

}  // namespace dtdgen
