#include "formats/emgd.hpp"

#include "formats/format.hpp"

namespace dtdgen {

std::int64_t emgd_flags_of(const Timing& timing) {
  return kEmgdNative | (timing.horizontal.polarity == Polarity::positive ? kEmgdHsyncHigh : 0) |
         (timing.vertical.polarity == Polarity::positive ? kEmgdVsyncHigh : 0);
}

EmgdValues emgd_values_of(const Panel& panel, Findings& findings) {
  check_totals(panel, kMostCount, "an EMGD timing", findings);
  if (panel.centre_pan && panel.sheet.centre_pan) {
    findings.note("hint-dropped", panel.sheet.place(panel.sheet.centre_pan->at),
                  "this format holds the native timing only, without the centre-pan hint", "--to iegd writes both");
  }
  EmgdValues values = {panel.native.pixel_clock_khz};
  std::size_t next = 1;
  for (const Direction direction : kDirections) {
    for (const AxisPart part : kEmgdParts) values.at(next++) = value_of(panel.native, {direction, part});
  }
  return values;
}

void read_emgd_values(const EmgdKeys& keys, const std::function<Stated(std::string_view)>& figure,
                      Candidate& candidate) {
  std::array<Stated, std::tuple_size_v<EmgdKeys>> values;
  for (std::size_t i = 0; i < keys.size(); ++i) values.at(i) = figure(keys.at(i));
  set_clock_khz(candidate, values[0]);
  set_with_blanking(candidate.sheet.horizontal, values[1], values[2], values[3], values[4]);
  set_with_blanking(candidate.sheet.vertical, values[5], values[6], values[7], values[8]);
}

}  // namespace dtdgen
