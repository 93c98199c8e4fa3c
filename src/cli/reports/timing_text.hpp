// Timings and tables as the text reports show them.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "timing/centre_pan.hpp"
#include "timing/field.hpp"
#include "timing/settings.hpp"
#include "timing/timing.hpp"

namespace dtdgen {

// A line, or several, of a report whose labels stand in a column.
std::string labelled(std::string_view label, std::string_view text);
std::string labelled(std::string_view label, std::span<const std::string> lines);

// Three indented lines: the rates, then each axis.
std::string text_of(const Timing& timing);
// Two indented lines, one for each axis.
std::string text_of(const Registers& registers);
// One indented line for each setting that has a value.
std::string text_of(const Settings& settings, std::string_view indent = "  ");
// Where the mode's picture lands on the panel, in two indented lines.
std::string placement_text(const CentrePan& hint, const Timing& native);
// A table with a heading row. `mark` follows each row whose two values differ.
std::string table_of(std::span<const Comparison> rows, std::string_view left, std::string_view right,
                     std::string_view mark);

constexpr std::string_view kTimingHeading = "   clock kHz  horizontal         vertical        sync  refresh";
// Under kTimingHeading: active, front porch, sync and back porch.
std::string timing_row(const Timing& timing);

}  // namespace dtdgen
