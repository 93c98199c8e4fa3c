#include "rompatch/comparison.hpp"

#include <fmt/core.h>

#include "rompatch/resident/code.hpp"

#include <algorithm>

namespace dtdgen {

void warn_of_missing_hint(const Image& image, const Panel& panel, Findings& findings) {
  if (!panel.centre_pan_is_asked || !panel.centre_pan) return;
  for (const OptionRom& rom : image.roms) {
    const auto code = find_resident_code(image.bytes, rom);
    if (code && std::ranges::count(code->modes, panel.centre_pan->mode.number) > 0) return;
  }
  findings.warning("hint-absent", {image.file},
                   fmt::format("a centre-pan of mode {} is asked for, which the image does not hold",
                               name_of(panel.centre_pan->mode)));
}

void report_differences(const std::vector<FieldGroup>& groups, const std::string& file, Findings& findings) {
  for (const FieldGroup& group : groups) {
    for (const Comparison& row : group.rows) {
      if (!row.differs()) continue;
      findings.error("panel-differs", {file},
                     fmt::format("{}: {} is {}, but the datasheet has {}", group.title, row.name, row.left, row.right));
    }
  }
}

}  // namespace dtdgen
