// The geometry of the timing diagram: each axis of a frame as a row of bands, in the order that the pipe scans them.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "timing/centre_pan.hpp"
#include "timing/timing.hpp"

namespace dtdgen {

// Where two bands cross, the later role shows.
enum class BandRole { picture, black, front_porch, back_porch, sync };

// A band that would be thinner, such as a 2-line sync, is drawn this thick.
constexpr int kThinnestBand = 6;

struct Band {
  BandRole role;
  std::string_view name;  // "front porch"
  int count;              // pixels or lines of the timing
  int size;               // pixels of the drawing, as is `start`; 0 only where `count` is
  int start = 0;

  [[nodiscard]] int end() const { return start + size; }
};

struct AxisBands {
  std::vector<Band> native;
  // Empty without a hint. As long in all as `native`; the black that the panel shows first comes last, since the
  // panel's frame starts at the sync and the pipe's at the picture.
  std::vector<Band> centre_pan;
};

struct FrameBands {
  AxisBands horizontal;
  AxisBands vertical;
  int mode_width = 0;  // in the drawing; past the active area where columns are clipped
};

// At one scale for both axes, the largest at which a frame takes about `width` by `height`.
FrameBands bands_of(const Timing& native, const std::optional<CentrePan>& hint, int width, int height);

const Band& sync_band(std::span<const Band> bands);

// A place for each band's label: at its middle, but `spacing` apart and none past the end of the last band.
std::vector<int> label_places(std::span<const Band> bands, int spacing);

}  // namespace dtdgen
