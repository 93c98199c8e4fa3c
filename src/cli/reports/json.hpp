// The JSON form of the types that several commands report. nlohmann/json.hpp is slow to compile, so headers use
// this file's declarations, and only a file that builds JSON includes the library.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "support/finding.hpp"
#include "timing/panel.hpp"

namespace dtdgen {

using Json = nlohmann::ordered_json;

// Of every document. A key is never removed or given another meaning under the same number.
constexpr int kJsonSchema = 1;

Json json_of(const Finding& finding);
Json json_of(const Registers& registers);
Json json_of(const Timing& timing);  // with its registers
Json json_of(const CentrePan& hint);
// Nested as in the panel file, with a number's unit in its key. Only those that have a value.
Json json_of(const Settings& settings);
Json json_of(const RealClock& clock, const Timing& wanted);

// To three decimals, for a rate.
double rounded(double value);

// Bytes that are not UTF-8, as a file's name may have, are replaced. An indent of -1 gives one line.
std::string json_text(const Json& value, int indent = 2);

}  // namespace dtdgen
