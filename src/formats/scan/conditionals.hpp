// The branches of a text's #if directives. The preprocessor is not run, so what depends on one is not known.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "timing/interval.hpp"

namespace dtdgen {

// For each line, counted from 1, the lines of the innermost branch around it, from its #if or #else to its end.
// Outside all branches they start at 0.
std::vector<Interval> branches_by_line(std::string_view text);

// For values that depend on the directive on that line.
[[noreturn]] void refuse_conditional(const std::string& file, int line);

}  // namespace dtdgen
