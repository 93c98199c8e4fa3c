#include "timing/bounds.hpp"

#include <fmt/core.h>

#include "support/number.hpp"
#include "timing/setting_table.hpp"

namespace dtdgen {
namespace {

void check_figure_bounds(Figure& figure, const std::string& file, std::string_view name, int decimals,
                         std::string_view unit, Findings& findings) {
  const auto text = [&](std::int64_t value) { return fmt::format("{}{}", decimal_text(value, decimals), unit); };
  if (figure.min && figure.max && *figure.min > *figure.max) {
    findings.error("min-above-max", {file, figure.at},
                   fmt::format("{} has a min of {} above its max of {}", name, text(*figure.min), text(*figure.max)),
                   "a range is written min, typ, max");
  } else if (figure.typ && figure.min && *figure.typ < *figure.min) {
    findings.error("out-of-range", {file, figure.at},
                   fmt::format("{} is {}, below its min of {}", name, text(*figure.typ), text(*figure.min)));
  } else if (figure.typ && figure.max && *figure.typ > *figure.max) {
    findings.error("out-of-range", {file, figure.at},
                   fmt::format("{} is {}, above its max of {}", name, text(*figure.typ), text(*figure.max)));
  } else {
    return;
  }
  figure.min = figure.max = std::nullopt;
  figure.faulty = !figure.typ;
}

}  // namespace

void check_bounds(Datasheet& sheet, Findings& findings) {
  check_figure_bounds(sheet.pixel_clock_hz, sheet.file, "pixel_clock", 6, " MHz", findings);
  check_figure_bounds(sheet.refresh_millihertz, sheet.file, "refresh", 3, " Hz", findings);
  check_figure_bounds(sheet.line_rate_hz, sheet.file, "line_rate", 3, " kHz", findings);
  for (const Direction direction : kDirections) {
    for (const AxisPart part : kParts) {
      Figure& figure = sheet.axis(direction).figure(part);
      if (figure.min || figure.max)
        check_figure_bounds(figure, sheet.file, name_of(Field{direction, part}), 0, "", findings);
    }
  }
  for (const SettingRow& row : setting_rows()) {
    Figure& figure = sheet.settings[row.setting];
    if (!figure.min && !figure.max) continue;
    check_figure_bounds(figure, sheet.file, key_of(row.setting), row.unit.decimals, fmt::format(" {}", row.unit.symbol),
                        findings);
  }
}

}  // namespace dtdgen
