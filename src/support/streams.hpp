// Standard output and standard error.
#pragma once

#include <string>
#include <string_view>

#include "support/system.hpp"

namespace dtdgen {

using os::is_terminal;

// Whether it is a terminal that shows colour, and neither NO_COLOR nor TERM=dumb is set.
bool takes_colour(Stream stream);

// Writes at once. Throws a Failure that names the stream and the system's reason.
void write_stream(Stream stream, std::string_view text);

// Whether an output of this name goes to standard output: "-", or on every system "/dev/stdout".
bool names_standard_output(const std::string& path);

}  // namespace dtdgen
