// What the three formats of Intel's embedded drivers share (igd_mode.h of EMGD 1.18).
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "timing/iegd_figures.hpp"
#include "timing/panel.hpp"

namespace dtdgen {

// Those of a native timing with these polarities.
std::int64_t emgd_flags_of(const Timing& timing);

// xorg.conf and CED both give a timing as a DTD does: the clock in kHz, then these of each axis. They differ in the
// names.
constexpr std::array<AxisPart, 4> kEmgdParts = {AxisPart::active, AxisPart::front_porch, AxisPart::sync,
                                                AxisPart::blanking};
using EmgdKeys = std::array<std::string_view, 1 + 2 * kEmgdParts.size()>;
using EmgdValues = std::array<int, std::tuple_size_v<EmgdKeys>>;

// Checks that the driver's records hold the timing, and says that a hint which the panel file asks for is left out.
EmgdValues emgd_values_of(const Panel& panel, Findings& findings);
// `figure` gives the value of a key, or refuses.
void read_emgd_values(const EmgdKeys& keys, const std::function<Stated(std::string_view)>& figure,
                      Candidate& candidate);

}  // namespace dtdgen
