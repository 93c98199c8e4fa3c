// The one timing type that feeds every encoder, and its register view.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace dtdgen {

enum class Polarity { negative, positive };

std::string_view name_of(Polarity polarity);

// In pixels or in lines. One that was decoded from a file may be anything, even have a negative back porch.
struct Axis {
  int active = 0;
  int front_porch = 0;
  int sync = 0;
  int back_porch = 0;  // without the sync
  Polarity polarity = Polarity::negative;

  [[nodiscard]] int blanking() const { return front_porch + sync + back_porch; }
  [[nodiscard]] int total() const { return active + blanking(); }
  bool operator==(const Axis&) const = default;
};

struct Timing {
  int pixel_clock_khz = 0;
  Axis horizontal;
  Axis vertical;

  [[nodiscard]] bool is_portrait() const { return vertical.active > horizontal.active; }
  [[nodiscard]] std::int64_t frame_pixels() const { return std::int64_t{horizontal.total()} * vertical.total(); }
  bool operator==(const Timing&) const = default;
};

struct SizeMm {
  int width = 0;
  int height = 0;
  bool operator==(const SizeMm&) const = default;
};

// Both are 0 where a total is.
double refresh_hz(const Timing& timing);
double line_rate_khz(const Timing& timing);
Timing with_clock(Timing timing, int pixel_clock_khz);

// The form of Intel's pipe registers and IEGD's records: every position is the count minus one.
struct AxisRegisters {
  int total = 0;
  int blank_start = 0;
  int blank_end = 0;
  int sync_start = 0;
  int sync_end = 0;
  bool operator==(const AxisRegisters&) const = default;
};

struct Registers {
  AxisRegisters horizontal;
  AxisRegisters vertical;
  bool operator==(const Registers&) const = default;
};

Registers registers_of(const Timing& timing);
// The reverse, for an axis that shows `active` pixels or lines.
Axis axis_of(int active, const AxisRegisters& registers, Polarity polarity);

std::string mhz_text(std::int64_t khz);  // "23.76 MHz"
// "480x640, 60.000 Hz, 23.76 MHz"
std::string summary_of(const Timing& timing);

}  // namespace dtdgen
