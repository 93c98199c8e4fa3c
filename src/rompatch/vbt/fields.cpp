#include "rompatch/vbt/fields.hpp"

#include <fmt/core.h>

namespace dtdgen {

std::vector<NamedValue> fields_of(const GenericDtd& dtd) {
  std::vector<NamedValue> fields = fields_of(dtd.timing);
  fields.push_back(
      {"size", dtd.size == SizeMm{} ? "not stated" : fmt::format("{}x{} mm", dtd.size.width, dtd.size.height)});
  return fields;
}

std::vector<NamedValue> fields_of(Resolution resolution, const std::optional<DecodedDtd>& dtd) {
  std::vector<NamedValue> fields;
  if (dtd) {
    fields = fields_of(GenericDtd{dtd->timing, dtd->size});
    const bool has_borders = dtd->horizontal_border != 0 || dtd->vertical_border != 0;
    fields.push_back({"scan", fmt::format("{}{}", dtd->is_interlaced() ? "interlaced" : "progressive",
                                          has_borders ? " with borders" : "")});
  }
  fields.insert(fields.begin(), {"resolution", name_of(resolution)});
  return fields;
}

std::vector<NamedValue> fields_of(const Slot& slot) {
  std::vector<NamedValue> fields = fields_of(slot.resolution, slot.dtd);
  if (slot.register_syncs) fields.push_back({"LVDS register syncs", name_of(*slot.register_syncs)});
  return fields;
}

void set_timing(Slot& slot, Resolution resolution, const Timing& timing, SizeMm size) {
  slot.resolution = resolution;
  slot.dtd = as_dtd(timing, size);
  if (slot.register_syncs) slot.register_syncs->negative = negative_syncs(timing);
}

std::vector<NamedValue> fields_of(const OemMode& mode) {
  std::vector<NamedValue> fields = fields_of(mode.resolution, mode.dtd);
  fields.insert(fields.begin(),
                {{"flags", fmt::format("{:#04x}", mode.flags)}, {"refresh", fmt::format("{} Hz", mode.refresh_hz)}});
  return fields;
}

DecodedDtd as_dtd(const Timing& timing, SizeMm size) {
  return {with_clock(timing, dtd_clock_khz(timing.pixel_clock_khz)), size};
}

}  // namespace dtdgen
