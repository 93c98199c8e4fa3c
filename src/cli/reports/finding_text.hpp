// A finding as a compiler would print it.
#pragma once

#include <string>
#include <string_view>

#include "support/finding.hpp"

namespace dtdgen {

// False for a note that is routine, or that repeats another of `all`. JSON has those too.
bool is_worth_printing(const Finding& finding, const Findings& all);

// "file:line:col: error: message [code]", then `source_line` with a caret where there is one, then the help.
std::string text_of(const Finding& finding, bool colour, std::string_view source_line = {});

}  // namespace dtdgen
