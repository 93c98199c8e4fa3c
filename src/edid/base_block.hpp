// The fields of an EDID's base block as bytes, for a new EDID and for an edited one.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "edid/dtd.hpp"

namespace dtdgen {

// Writes the parts of the identity that are stated, and leaves the others.
void write_identity(std::span<std::uint8_t> base, const EdidIdentity& identity);

// The video input of EDID 1.4, table 3.11.
std::uint8_t input_byte(const Datasheet& sheet);

SizeMm size_in_cm(SizeMm size);
// Whether the base block can state the panel's size, which must be there. Warns if it cannot.
bool check_edid_size(const Datasheet& sheet, Findings& findings);

// The panel's name as a descriptor can hold it, with a note if that differs.
std::string edid_name(const Datasheet& sheet, Findings& findings);

// A descriptor with `data`, a line feed and spaces. A dummy descriptor has no data.
Dtd display_descriptor(std::uint8_t tag, std::string_view data);

// The range limits descriptor, table 3.26.
struct RangeLimits {
  int min_hz = 0;  // the refresh
  int max_hz = 0;
  int min_khz = 0;  // the line rate
  int max_khz = 0;
  int max_mhz = 0;  // the pixel clock, a multiple of 10
  bool operator==(const RangeLimits&) const = default;
};

constexpr int kMostRangeRateBefore14 = 255;
constexpr int kMostRangeRate = 510;  // from EDID 1.4 on, a flag adds 255
constexpr int kMostRangeMhz = 2550;

// The lowest `max_mhz` that allows this clock.
int clock_limit_mhz(int khz);
RangeLimits read_range_limits(ByteView descriptor, int revision);
void write_range_limits(std::span<std::uint8_t> descriptor, const RangeLimits& limits);

}  // namespace dtdgen
