// A target against a panel's datasheet, field by field.
#pragma once

#include <optional>
#include <vector>

#include "rompatch/patch.hpp"

namespace dtdgen {

// Each row has the image's value on the left and the datasheet's on the right. A clock is compared as the structure
// can hold it, and a size in millimetres only where the datasheet has one. An image without the hint that the
// datasheet asks for gets a warning, as --native-only makes such images on purpose.
std::vector<FieldGroup> compare_target(const Image& image, const Target& target, std::optional<int> slot,
                                       const Panel& panel, Findings& findings);

// One error for each row that differs.
void report_differences(const std::vector<FieldGroup>& groups, const std::string& file, Findings& findings);

}  // namespace dtdgen
