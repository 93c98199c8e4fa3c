#include "rompatch/comparison.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "rompatch/resident/code.hpp"
#include "support/text.hpp"
#include "timing/setting_table.hpp"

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

void warn_of_unplaced(const Image& image, std::span<const std::string> keys, std::string_view reason,
                      Findings& findings) {
  if (keys.empty()) return;
  findings.warning("setting-no-place", {image.file},
                   fmt::format("there is no place for {}: {}", join(keys, ", "), reason));
}

void warn_of_unplaced_settings(const Image& image, const Panel& panel, std::string_view reason, Findings& findings) {
  std::vector<std::string> stated;
  for (const SettingRow& row : setting_rows()) {
    if (panel.sheet.settings.value(row.setting)) stated.push_back(key_of(row.setting));
  }
  for (const auto& [sequence, list] : panel.sheet.settings.commands) stated.push_back(key_of(sequence));
  warn_of_unplaced(image, stated, reason, findings);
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
