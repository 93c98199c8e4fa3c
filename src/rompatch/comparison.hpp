// The findings that come of Target::compare().
#pragma once

#include <optional>
#include <vector>

#include "rompatch/target.hpp"

namespace dtdgen {

// An image without the hint that the datasheet asks for gets only a warning, as --native-only makes such images on
// purpose.
void warn_of_missing_hint(const Image& image, const Panel& panel, Findings& findings);

// One warning for all the settings with those keys, which the image has no place for because of `reason`; none if there
// are none.
void warn_of_unplaced(const Image& image, std::span<const std::string> keys, std::string_view reason,
                      Findings& findings);
// The same for every setting that the panel states, in a kind of table that holds none.
void warn_of_unplaced_settings(const Image& image, const Panel& panel, std::string_view reason, Findings& findings);

// One error for each row that differs.
void report_differences(const std::vector<FieldGroup>& groups, const std::string& file, Findings& findings);

}  // namespace dtdgen
