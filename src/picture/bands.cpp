#include "picture/bands.hpp"

#include <algorithm>

#include "support/number.hpp"

namespace dtdgen {
namespace {

// Room for the labels beside a frame that is nearly all blanking.
constexpr int kThinnestPicture = 64;

struct DrawingScale {
  int pixels;
  int counts;

  [[nodiscard]] int of(int count) const {
    return static_cast<int>(divide_rounded(std::int64_t{count} * pixels, counts));
  }
  [[nodiscard]] Band band(BandRole role, std::string_view name, int count) const {
    const int thinnest = role == BandRole::picture ? kThinnestPicture : kThinnestBand;
    return {role, name, count, count == 0 ? 0 : std::max(of(count), thinnest)};
  }
};

// Sets the starts, and drops black that is not there. A porch of 0 stays, to be labelled.
std::vector<Band> end_to_end(std::vector<Band> bands) {
  std::erase_if(bands, [](const Band& band) { return band.role == BandRole::black && band.count == 0; });
  for (std::size_t index = 1; index < bands.size(); ++index) bands[index].start = bands[index - 1].end();
  return bands;
}

// How the hint uses one axis of the panel's active area.
struct PictureFit {
  int picture;
  int shift;
  std::string_view before;
  std::string_view after;
};

AxisBands axis_bands(const Axis& axis, const std::optional<PictureFit>& fit, const DrawingScale& scale) {
  Band active = scale.band(BandRole::picture, "active", axis.active);
  const Band front = scale.band(BandRole::front_porch, "front porch", axis.front_porch);
  const Band sync = scale.band(BandRole::sync, "sync", axis.sync);
  const Band back = scale.band(BandRole::back_porch, "back porch", axis.back_porch);
  AxisBands bands;
  if (fit) {
    const Band picture = scale.band(BandRole::picture, "picture", fit->picture);
    const Band after = scale.band(BandRole::black, fit->after, axis.active - fit->picture - fit->shift);
    const Band before = scale.band(BandRole::black, fit->before, fit->shift);
    bands.centre_pan = end_to_end({picture, after, front, sync, back, before});
    active.size = picture.size + after.size + before.size;
  }
  bands.native = end_to_end({active, front, sync, back});
  return bands;
}

// Where `count` lies in the drawing. Past the last band the scale goes on.
int place_of_count(std::span<const Band> bands, int count, const DrawingScale& scale) {
  for (const Band& band : bands) {
    if (count <= band.count) return band.start + std::max(DrawingScale{band.size, band.count}.of(count), 1);
    count -= band.count;
  }
  return bands.back().end() + scale.of(count);
}

}  // namespace

FrameBands bands_of(const Timing& native, const std::optional<CentrePan>& hint, int width, int height) {
  const DrawingScale across = {width, std::max(native.horizontal.total(), hint ? hint->mode.width : 0)};
  const DrawingScale down = {height, native.vertical.total()};
  const DrawingScale scale = across.pixels * down.counts < down.pixels * across.counts ? across : down;
  if (!hint) return {axis_bands(native.horizontal, {}, scale), axis_bands(native.vertical, {}, scale)};

  const PictureFit columns = {hint->mode.width - hint->clipped_columns, hint->hsync_shift, "black left", "black right"};
  const PictureFit lines = {hint->mode.height, hint->vsync_shift, "black above", "black below"};
  FrameBands bands = {axis_bands(native.horizontal, columns, scale), axis_bands(native.vertical, lines, scale)};
  bands.mode_width = place_of_count(bands.horizontal.centre_pan, hint->mode.width, scale);
  return bands;
}

const Band& sync_band(std::span<const Band> bands) {
  return *std::find_if(bands.begin(), bands.end(), [](const Band& band) { return band.role == BandRole::sync; });
}

std::vector<int> label_places(std::span<const Band> bands, int spacing) {
  std::vector<int> places;
  for (const Band& band : bands) {
    const int middle = band.start + band.size / 2;
    places.push_back(places.empty() ? middle : std::max(middle, places.back() + spacing));
  }
  int limit = bands.back().end();
  for (std::size_t index = places.size(); index-- > 0;) {
    places[index] = std::min(places[index], limit);
    limit = places[index] - spacing;
  }
  return places;
}

}  // namespace dtdgen
