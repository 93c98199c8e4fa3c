// The panel file, from YAML to a Datasheet. docs/panel-file.md describes the format.
#pragma once

#include <string>
#include <string_view>

#include "support/files.hpp"
#include "support/finding.hpp"
#include "timing/datasheet.hpp"

namespace dtdgen {

constexpr int kPanelSchema = 1;
constexpr SizeLimit kPanelFileLimit = {kMiB, "a panel file"};

// `text` is decode_text()'s. Reports every faulty key and value and returns the rest. Refuses a file that is not
// one YAML map, or is of a later schema.
Datasheet read_datasheet(std::string_view text, const std::string& file, Findings& findings);

}  // namespace dtdgen
