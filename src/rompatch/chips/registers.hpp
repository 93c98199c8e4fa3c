// The Chips & Technologies 69000's flat-panel registers (FR) and its clock synthesiser, as a timing and back.
// Fields follow NetBSD's ct65550reg.h and X.Org's chips driver; docs/chips-69000.md has the table.
#pragma once

#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "timing/field.hpp"
#include "timing/timing.hpp"

namespace dtdgen {

using FrRegisters = std::array<std::uint8_t, 256>;

constexpr std::uint8_t kFrPolarity = 0x08;
constexpr std::uint8_t kFrPolarityBits = 0x0c;
constexpr int kLongestPinVsync = 8;  // lines that the panel's connector can show of a longer sync

// Passive-matrix and driven in two halves, unlike a TFT.
bool is_stn(const FrRegisters& fr);

// A TFT's hsync is the pulse at the panel's connector. The vsync is the internal one.
Timing timing_of(const FrRegisters& fr, int pixel_clock_khz);

// The lines of the vsync at the connector, and how many after the internal one it starts.
std::pair<int, int> pin_vsync(const FrRegisters& fr);

// Every value that the registers cannot hold.
std::vector<Misfit> chips_misfits(const Timing& timing);

// FR20 to FR37, as index and value. Throws std::out_of_range if there is a misfit.
std::vector<std::pair<std::uint8_t, std::uint8_t>> timing_registers(const Timing& timing);
// Their part of FR08.
std::uint8_t polarity_bits(const Timing& timing);

// 14.31818 MHz x m / n / divisor (U-Boot's ct69000.c).
int synthesised_khz(int m, int n, int divisor);

}  // namespace dtdgen
