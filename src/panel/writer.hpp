// The panel file, from a Datasheet to YAML.
#pragma once

#include <string>

#include "timing/datasheet.hpp"

namespace dtdgen {

struct WriteOptions {
  std::string heading = {};  // a comment for the top of the file, without "#"; may have several lines
  bool explain = false;      // a comment on each key, and the optional keys as comments, for a file to start from
};

// A tidy file that read_datasheet() reads back as the same values and texts.
std::string write_datasheet(const Datasheet& sheet, const WriteOptions& options = {});

}  // namespace dtdgen
